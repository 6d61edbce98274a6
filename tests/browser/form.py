"""Driving the upload form."""

import re

from playwright.sync_api import expect


def upload(form, path, button="Upload your data"):
    with form.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name=button).click()
    chooser.value.set_files(path)
    expect(form).to_contain_text(path.name)


def choose(form, menu, beginning):
    menu = form.get_by_label(menu, exact=True).locator("visible=true").last
    label = menu.locator("option", has_text=re.compile(f"^{re.escape(beginning)}")).last
    menu.select_option(label=label.text_content())


def estimate(form):
    form.get_by_role("button", name="Estimate").click()
    return form.locator(".npfd-result")


def download(form, text):
    with form.page.expect_download() as started:
        form.get_by_role("link", name=text).click()
    return started.value.path()
