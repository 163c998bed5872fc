"""Sphinx settings for the manual."""

project: str = "coop-uwb"
html_show_copyright: bool = False
highlight_language: str = "none"
