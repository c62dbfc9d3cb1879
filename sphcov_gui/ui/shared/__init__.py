"""Services that the window and every feature use. Most of them reach a feature through its `Context`.

`commands` makes menus, keys and buttons, `places` and `side_panel` hold widgets, and `mouse` holds mouse handlers.
`runner` runs slow work, `dialogs` asks the user, and `widgets` has small common widgets.
"""
