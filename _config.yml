title: N-Power Fourier Deconvolution
author: the npfd-lite contributors
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", handouts, npfd_lite, tests, book/_*]

execute:
  execute_notebooks: cache # book/_tools/execution.py fills the cache, and knows when it is stale
  timeout: 600
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - sphinx_exercise
    - sphinx_proof
  local_extensions:
    book._tools.extension: .
  config:
    language: en
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_rtype: false
    napoleon_use_ivar: true
    myst_heading_anchors: 3
    nb_merge_streams: true
    html_show_copyright: false
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [[pictures.js, { defer: defer }]]
    html_theme_options:
      home_page_in_toc: true
      navbar_persistent: [] # a second search box
      search_bar_text: Search this book
      use_fullscreen_button: false
