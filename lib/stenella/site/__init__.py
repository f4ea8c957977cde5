"""The book as a site: its notebooks, its generated pages and its build."""
