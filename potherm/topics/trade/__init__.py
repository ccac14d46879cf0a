"""What the optimum's mass buys, and what other kinds of plate would weigh."""

from potherm.topics.topic import Display, Topic


def _display() -> Display:
    from potherm.topics.trade.result import Trade
    from potherm.topics.trade.tables import tables

    return Display(Trade, tables)


TOPIC = Topic(name="trade", title="What the mass buys", display=_display)
