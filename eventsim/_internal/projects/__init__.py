"""Starting a user's project.

`new` copies the small working model in the folder `starter`, and adds a JSON Schema with which an
editor can complete its scenarios. The starter's files use only the public API.

May import `scenario` and the packages below it.
"""
