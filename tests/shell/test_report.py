import pandas as pd
import plotly.graph_objects as go

from pages.charts.report import Caption, Heading, html_report

TAG = "<img src=x>"


def test_a_users_text_stays_text_everywhere():
    table = pd.DataFrame({TAG: [TAG]}, index=pd.Index([TAG], name=TAG))
    page = html_report(TAG, [TAG, Heading(TAG), Caption(TAG), table]).decode()
    assert TAG not in page and page.count("&lt;img src=x&gt;") == 9


def test_long_cells_and_numbers_are_shown_whole():
    page = html_report("", [pd.DataFrame({"name": ["x" * 300], "size": [1234567.125]})]).decode()
    assert "x" * 300 in page and "1234567.125" in page


def test_the_chart_library_is_there_once_and_only_for_charts():
    figure = go.Figure(go.Bar(x=["</script>"], y=[1]))
    sizes = [len(html_report("", [figure] * count)) for count in range(3)]
    assert sizes[0] < 10_000 and sizes[2] - sizes[1] < 100_000 < sizes[1]
    assert b'"</script>"' not in html_report("", [figure])
