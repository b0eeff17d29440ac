from playwright.sync_api import expect

from tests.browser.actions import says, upload


def mend(page, text, new):
    page.locator("td").get_by_text(text, exact=True).click()
    page.keyboard.type(new)
    page.keyboard.press("Enter")


def test_a_refused_sheet_is_put_right_in_the_review(page):
    """The edits follow each other without waiting for the server, and nothing of the earlier file stays."""
    upload(page, "earlier.csv", b"id,time\n1,5\n")
    says(page, "Read earlier.csv")
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()
    upload(page, "plan.csv", b"Op,Name,Time (s),Wet\n10,<b>Mill</b>,tbd,x\n20,Trial,3,\n30,Bore,?,x\n")
    expect(page.locator("td.fault")).to_have_text(["tbd", "?"])
    expect(page.locator("td").get_by_text("<b>Mill</b>")).to_be_visible()
    mend(page, "tbd", "12")
    mend(page, "?", "7")
    page.get_by_label("Read row 3").uncheck()
    page.get_by_label("Role of Wet").select_option("uncertain")
    says(page, "2 tasks, 2 uncertain, 0 links, 19 s in all")
    expect(page.locator("tr.out")).to_contain_text("Trial")
    expect(page.locator("td.mended")).to_have_text(["12", "7"])
