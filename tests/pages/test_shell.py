from pages.widgets.services import store


def test_a_damaged_store_is_named_on_the_home_page_which_still_plans(home, visit):
    home.mkdir(exist_ok=True)
    (home / "binsight.sqlite3").write_bytes(b"not a store" * 1000)
    store().probe()  # as a server does when it starts
    planner = visit()
    assert "is damaged and is left as it is" in planner.text()
    assert planner.download("Download PDF")[1].startswith(b"%PDF")
    assert (home / "binsight.sqlite3").read_bytes() == b"not a store" * 1000
