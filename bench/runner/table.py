"""Results as Markdown, as docs/performance.md has them."""

from collections.abc import Iterable, Sequence


def show(title: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n## {title}\n")
    for cells in [head, ["---", *["--:"] * (len(head) - 1)], *rows]:
        print(f"| {' | '.join(cells)} |", flush=True)
