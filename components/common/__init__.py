"""What every page and study draws with: the theme, widgets, tables and wind charts."""
