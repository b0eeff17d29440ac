"""The owner's link, and tabs that are refreshed, left behind or cut off."""

from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.actions import go_to, rest, says, set_number, turn_to
from tests.browser.test_nothing_lost import choose, select, setting, type_in
from tests.ui.lines import bore
from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key
from tlcore.ui.desk import Desk


@pytest.fixture
def parts(server):
    """Three, named after their cycle times."""
    desk = Desk(Parts(new_key(), server.folder / "data"))
    for time in (11, 12, 13):
        desk.add(replace(bore(cycle_time=time), name=f"Part {time}"))
    return desk.parts


def shows(page, cycle_time):
    expect(setting(page.get_by_test_id("stSidebar"), "Cycle time")).to_have_value(str(cycle_time))
    rest(page)


def second_tab(page, server):
    other = page.context.new_page()
    other.goto(server.url)
    return other


def open_menu(page):
    page.locator(".st-key-part_menu button").first.click()


def test_the_link_takes_the_browsers_parts_along_and_opens_them_in_any_other(visit, server, parts):
    link = f"?{urlsplit(server.link).query}"
    try:
        shows(first := visit(link, key=parts.key), 13)
        assert "key" not in first.url
        set_number(first, "Cycle time", 14)
        says(first, "Out of date")
        shows(other := visit(link), 14)
        other.goto(server.url)
        shows(other, 14)
        says(visit(), "Looking for your saved parts?")
    finally:
        Parts(link.removeprefix("?key="), parts.folder).database.path.unlink()  # the server is shared


def test_a_backup_is_downloaded_and_restored_in_another_list(visit, parts):
    shows(page := visit(key=parts.key), 13)
    open_menu(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Back up all parts").click()
    rest(other := visit())
    open_menu(other)
    other.get_by_text("Restore parts").click()
    other.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(download.value.path())
    says(other, "Added to your list: 3 parts.")
    shows(other, 13)


def test_a_double_click_deletes_one_part_and_another_tab_is_told(visit, server, parts):
    shows(page := visit(key=parts.key), 13)
    shows(other := second_tab(page, server), 13)
    open_menu(page)
    page.locator(".st-key-delete_part button").click()
    shows(page, 12)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    page.keyboard.press("Escape")
    set_number(page, "Machines", 5)
    says(page, "Out of date")
    assert [entry.name for entry in parts.entries() if entry.deleted] == ["Part 13"]
    turn_to(other)
    says(other, "was deleted in another window")


def test_a_tab_keeps_its_part_and_its_first_edit_through_a_refresh_and_a_restart(visit, server, parts):
    shows(page := visit(key=parts.key), 13)
    go_to(page, "Rules")
    choose(page, "Part", "Part 11")
    shows(page, 11)
    shows(other := second_tab(page, server), 11)
    choose(other, "Part", "Part 12")
    shows(other, 12)
    page.reload()
    shows(page, 11)
    choose(page, "Part", "Part 13")
    shows(page, 13)
    set_number(other, "Cycle time", 22)
    says(other, "Out of date")
    server.stop()
    server.start()
    for each, time in ((page, 13), (other, 22)):
        says(each, "The dashboard was restarted")
        shows(each, time)
    set_number(page, "Cycle time", 23)
    says(page, "out of date")
    other.locator(".st-key-undo button").first.click()
    shows(other, 12)
    assert sorted(parts.read(each.part).project.problem.cycle_time for each in parts.entries()) == [
        11,
        12,
        23,
    ]


def test_the_back_button_goes_to_the_page_before(visit):
    rest(page := visit())
    for title in ("Rules", "How it works"):
        go_to(page, title)
        rest(page)
    page.go_back()
    says(page, "Shop-floor rules")
    page.go_back()
    says(page, "Proven best")


def test_a_page_that_catches_up_keeps_what_is_being_typed(visit, parts):
    shows(page := visit("tasks", key=parts.key), 13)
    type_in(page, 0, "time", "7")
    says(page, "12 s in all")
    rest(page)
    select(page, 1, "time")
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill("4")
    Desk(parts).last_used().edit("the name", name="Renamed")
    turn_to(page)
    expect(page.get_by_role("combobox", name="Part")).to_have_value("Renamed")
    rest(page)
    page.keyboard.press("Enter")
    says(page, "14 s in all")
