"""Code that several subcommands share: file options, rival methods, progress, output and the display check."""
