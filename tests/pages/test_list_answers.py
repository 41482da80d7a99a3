"""Questions about a list on the home page, and the answers as they are remembered."""

HEADER = "Part,Mbao,Length (mm),Qty,Milango\n"
MONDAY = f"{HEADER}Rail,Mvule,2400,2,3\nPost,Mninga,1150,4,3\nBrace,Mvule,745,5,2\n".encode()
TUESDAY = f"{HEADER}Rail,Mvule,2900,2,5\n".encode()


def test_answers_on_columns_outlive_a_restart_and_can_be_forgotten(visit, restart):
    planner = visit().upload("monday.csv", MONDAY)
    assert "How many pieces does each row stand for?" in planner.text("top")
    planner.press("“Qty” × “Milango” → 1 material, 28 pieces").press("2 materials, 28 pieces")
    assert "bars" in planner.enter("Bar length", "6000").answer
    assert "28 pieces in 3 rows and 2 materials" in planner.text("list-summary")

    restart()
    planner = visit().upload("tuesday.csv", TUESDAY)
    assert "10 pieces in 1 row" in planner.text("list-summary")
    assert "Read with your earlier answers" in planner.text("list-summary")
    dialog = planner.press("Check or edit the list").text("list-dialog")
    assert "Quantity from “Qty” × “Milango”. Label from “Part”. Material from “Mbao”" in dialog
    planner.press("Done").press("Forget my answers")
    assert "What does “Milango” (5) mean?" in planner.text("top")
    assert planner.upload("wednesday.csv", TUESDAY).has("“Qty” × “Milango”", "button")


def test_the_template_asks_only_about_its_examples(visit):
    planner = visit()
    planner.upload(*planner.download("Template")).press("Yes, keep them").enter("Bar length", "6000")
    assert "13 pieces in 2 rows" in planner.text("list-summary")
    assert planner.answer.startswith("4 bars")
