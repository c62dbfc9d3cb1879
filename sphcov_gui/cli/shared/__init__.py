"""Code that several subcommands share, such as the options for input files and the progress display."""
