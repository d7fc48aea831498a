"""Sphinx's settings for the manual's site, which .ci/site builds."""

project = html_title = "Meniscus"
extensions = ["myst_parser"]
myst_heading_anchors = 3  # so that a link to a heading is written as for any Markdown viewer
highlight_language = "none"  # an indented block is an equation
html_theme = "furo"
html_show_copyright = html_copy_source = False
