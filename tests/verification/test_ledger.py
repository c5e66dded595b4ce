import pytest

from tests.verification.ledger import PAGE, page, sections

ENTRIES = [pytest.param(e, id=f"{name}: {e.example}: {e.quantity}") for name, _, entries in sections() for e in entries]


@pytest.mark.parametrize("entry", ENTRIES)
def test_example(entry):
    if entry.compute is None or entry.by_hand is not None:
        assert entry.note, "a difference or a loss needs its explanation"
    if entry.compute and entry.by_hand is not None:
        assert entry.compute() == pytest.approx(entry.by_hand, rel=entry.by_hand_tolerance)
    elif entry.compute:
        assert entry.compute() == pytest.approx(entry.printed, rel=entry.tolerance)


def test_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run: python -m tests.verification.ledger"
