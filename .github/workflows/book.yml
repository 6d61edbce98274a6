name: book

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test-and-build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      NPFD_REQUIRE_BROWSER: "1" # the runner comes with Chrome
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python run.py test
      - run: python run.py book
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html

  publish:
    # Off until the repository variable PUBLISH_SITE is "true": see docs/publishing.md.
    if: vars.PUBLISH_SITE == 'true' && github.ref == 'refs/heads/main'
    needs: test-and-build
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
