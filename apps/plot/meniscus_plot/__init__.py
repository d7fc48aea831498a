"""Figures from the result folders of the Meniscus programs."""
