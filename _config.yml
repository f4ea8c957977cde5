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

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: stenella.tex
    title: "stenella: dolphins in the tuna nets"

sphinx:
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx_exercise
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - stenella.course.book_page
    - stenella.site.extension
  config:
    language: en
    autodoc_member_order: bysource
    autodoc_typehints: none
    exercise_style: solution_follow_exercise
    napoleon_attr_annotations: false
    napoleon_use_param: false
    napoleon_use_rtype: false
    napoleon_custom_sections: [[Attributes, params_style]]
    default_role: code
    toc_object_entries: false
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
    nb_code_prompt_show: Code
    nb_code_prompt_hide: Code
    html_static_path: [book/_static]
    html_favicon: book/_static/favicon.svg
    html_use_index: false
    html_theme_options:
      # Without this the phone menu is dead, and there are two search boxes.
      navbar_persistent: []
      use_download_button: false
      use_fullscreen_button: false
      # These two keep every token of code at a readable contrast.
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
    latex_additional_files: [book/_static/stenella.sty]
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_use_xindy: false
    pygments_style: a11y-high-contrast-light
    latex_elements:
      papersize: a4paper
      pointsize: 11pt
      extraclassoptions: oneside,openany
      fncychap: ""
      fvset: \fvset{fontsize=\scriptsize}
      tableofcontents: \renewcommand{\contentsname}{Contents}\sphinxtableofcontents
      makeindex: ""
      printindex: ""
      preamble: \usepackage{stenella}
