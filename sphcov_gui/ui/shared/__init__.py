"""Services and widgets that the whole graphical interface shares. Most are reached through a `Context` object.

`commands` makes menus, shortcuts and buttons. `places` and `side_panel` position widgets in the window, and `mouse`
holds mouse handlers. `runner` runs background jobs, `dialogs` asks the user questions, and `widgets` has small common
widgets.
"""
