from playwright.sync_api import expect

from tests.browser.actions import rest


def test_solve_stays_put_while_the_fields_above_it_load(visit):
    page, held = visit("explain"), []
    for script in ("NumberInput", "FileUploader", "Selectbox"):
        page.route(f"**/{script}*.js", lambda route: held.append(route))
    page.goto(page.url.removesuffix("explain"))
    solve = page.locator(".st-key-solve")
    expect(solve).to_be_visible()
    before = solve.bounding_box()["y"]
    expect(page.get_by_role("spinbutton")).to_have_count(0)
    page.unroute_all(behavior="ignoreErrors")
    rest(page)
    assert held and solve.bounding_box()["y"] == before
    assert page.locator(".st-key-inputs").evaluate("box => box.scrollHeight <= box.clientHeight")
