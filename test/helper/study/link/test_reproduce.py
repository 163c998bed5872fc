"""The papers' figures, and figure files of one's own."""
import math
import re

import pytest
from command import ROOT, assert_plots, query, refusal, rows, succeed

# BPSK in flat Rayleigh fading, whose error rate has a closed form.
FIGURE = """title = "Own `title`"
curve = [{ label = "one", rx = 1 }, { label = "two", rx = 2 }]
[link]
fading = "nakagami"
fingers = 1
channel = "exponential"
paths = 1
ebn0_db = [3, 6, 9, 12]
precision = 0.02
max_draws = 200000
nakagami_m = 1
"""
CLAIM = '[[claim]]\ntext = "it"\ncurve = "one"\n'


def get_ber(ebn0_db):
    return (1 - math.sqrt(1 / (1 + 10 ** (-ebn0_db / 10)))) / 2


def read(tmp_path, text):
    (tmp_path / "own.toml").write_text(text)
    return rows("reproduce", tmp_path / "own.toml")


def test_every_figure_is_drawn_and_judged_as_in_the_manual(tmp_path):
    claims = rows("reproduce", "--quick", "--precision=0.25", "--out", tmp_path)
    files = sorted((ROOT / "papers").glob("*.toml"))
    assert_plots(tmp_path, *(f"figure-{path.stem}" for path in files))
    assert len(claims) == sum(path.read_text().count("[[claim]]") for path in files)
    page = (tmp_path / "report.html").read_text()
    assert page.count("<img") == len(files) and "rival code" in page
    stated = re.findall(r"^(?:fig|table)\w+ +(.+?)  .* (\w+)$",
                        (ROOT / "doc" / "papers.rst").read_text(), re.MULTILINE)
    assert [claim["claim"] for claim in claims] == [text for text, _ in stated]
    # So few draws leave some claims open. Those that they decide must have the manual's verdict.
    decided = [(claim["claim"], claim["verdict"], verdict)
               for claim, (_, verdict) in zip(claims, stated)
               if claim["verdict"] in ("holds", "differs")]
    assert [row for row in decided if row[1] != row[2]] == []
    assert min(sum(row[1] == kind for row in decided) for kind in ("holds", "differs")) >= 5


def test_a_curve_is_what_link_gives_and_a_folder_grows(tmp_path):
    succeed("reproduce", "004-fig4", "--quick", "--out", tmp_path)
    assert {row["figure"] for row in rows("reproduce", "001", "--quick", "--out", tmp_path)} == {
        "001-fig2"}
    assert query(tmp_path, "SELECT figure FROM figures ORDER BY 1") == [
        ("001-fig1",), ("001-fig2",), ("004-fig4",)]
    ((ber, draws),) = query(tmp_path, "SELECT ber, draws FROM error_rates JOIN points USING (point)"
                            " WHERE label = '004-fig4: CM1, early' AND ebn0_db = 22")
    (row,) = rows("link", "--scheme=ipc", "--fingers=4", "--geometry=lens", "--channel=CM1",
                  "--alignment=early", "--ebn0-db=22", f"--max-draws={draws}", "--precision=0.01")
    assert float(row["ber"]) == pytest.approx(ber)


def test_claims_are_read_and_judged(tmp_path):
    claims = read(tmp_path, FIGURE + "".join(CLAIM + keys for keys in [
        f"x = 10\nabout = {get_ber(10)}\n", f"y = {get_ber(10)}\nabout = 3\n",
        'versus = "two"\nx = 6\nabove = 1\n', "y = 1e-9\nbelow = 5\n"]))
    assert [claim["verdict"] for claim in claims] == ["holds", "differs", "holds", "not reached"]
    assert float(claims[0]["measured"]) == pytest.approx(get_ber(10), rel=0.06)
    assert float(claims[1]["measured_low"]) < float(claims[1]["measured"]) == pytest.approx(
        10, abs=0.3)
    two = get_ber(6) ** 2 * (3 - 2 * get_ber(6))
    assert float(claims[2]["measured"]) == pytest.approx(get_ber(6) / two, rel=0.08)


def test_distances_follow_the_link_budget(tmp_path):
    # At 5 Mb/s, Eb/N0 is 43.16 dB at 1 m.
    link = ('curve = [{ label = "one" }]\n[link]\nebn0_db = [14, 18, 22, 26]\nprecision = 0.5\n'
            'pulses = PULSES\n')
    (at,) = read(tmp_path, 'title = ""\n' + link.replace("PULSES", "2") + CLAIM
                 + "y = 0.02\nabove = 0\n")
    expected_m = 10 ** ((43.16 - float(at["measured"])) / 20)
    (far,) = read(tmp_path, 'title = ""\nkind = "distance"\n' + link.replace("PULSES", "2") + CLAIM
                  + "y = 0.02\nabove = 0\n")
    assert float(far["measured"]) == pytest.approx(expected_m, rel=0.04)
    (rate,) = read(tmp_path, 'title = ""\nkind = "range"\ntarget = 0.02\n'
                   + link.replace("PULSES", "[1, 2]") + CLAIM + "y = 5\nabove = 0\n")
    assert float(rate["measured"]) == pytest.approx(expected_m, rel=0.01)


@pytest.mark.parametrize("old, new, expected", [
    ("fingers", "fingrs", "own.toml:5: unknown key 'fingrs'"),
    ("paths = 1", "paths = 0", "own.toml:7: radio.paths: 0 is out of range"),
    ("paths = 1", "paths = [1, 2]", "own.toml:2: this kind of figure varies only ebn0_db"),
    ("title", "titel", "this needs 'title'"),
    ('"two"', '"one"', "there are two curves 'one'"),
    ("m = 1\n", "m = 1\n" + CLAIM + "x = 1\n", "own.toml:12: a claim needs"),
])
def test_a_bad_figure_is_named(tmp_path, old, new, expected):
    (tmp_path / "own.toml").write_text(FIGURE.replace(old, new))
    assert expected in refusal("reproduce", tmp_path / "own.toml")


def test_an_unknown_figure_is_named():
    assert "the nearest is '004-fig1'" in refusal("reproduce", "004-fg1")
