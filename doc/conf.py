"""Sphinx settings for the manual."""

project: str = "coop-uwb"
html_show_copyright: bool = False
highlight_language: str = "none"

html_title: str = "coop-uwb"
html_theme_options: dict[str, str] = {
    "description": "Cooperative ultra-wideband networks in ns-3",
    "page_width": "1200px",
    "sidebar_width": "250px",
    "font_family": "system-ui, sans-serif",
    "head_font_family": "system-ui, sans-serif",
    "font_size": "16px",
    "show_relbar_bottom": "true",
    "show_powered_by": "false",
}
html_sidebars: dict[str, list[str]] = {"**": ["about.html", "searchbox.html", "navigation.html"]}
html_static_path: list[str] = ["static"]
