title: stenella
author: The stenella developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", "**/*.py", "lib", "tests", "data"]

execute:
  execute_notebooks: force
  timeout: 900
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

sphinx:
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx_exercise
    - stenella.site.extension
  config:
    language: en
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
    html_theme_options:
      # Without this the phone menu is dead, and there are two search boxes.
      navbar_persistent: []
