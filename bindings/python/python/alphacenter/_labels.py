"""Between the caller's labels and the library's IDs, which are text."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from ._keywords import as_list
from ._types import Document, Label

_SITE_FIELDS = {
    "open",
    "keep",
    "exclude",
    "failed",
    "previous",
    "opened",
    "closed",
    "sites",
    "site",
}
_CUSTOMER_FIELDS = {"ignore", "unserved", "left_out", "customer", "customers", "hardest_hit"}


def id_of(label: Label) -> str:
    return str(label).strip()


class Axis:
    """The labels of the customers or of the sites. Without any, an ID is its own label."""

    def __init__(self, labels: Iterable[Label] = ()) -> None:
        self.labels = list(labels)
        self.ids = [id_of(label) for label in self.labels]
        self._by_id = dict(zip(self.ids, self.labels, strict=True))

    def check_distinct(self, noun: str) -> None:
        if len(self._by_id) < len(self.ids):
            repeated, _ = Counter(self.ids).most_common(1)[0]
            raise ValueError(f"two {noun} have the label {repeated!r}; each needs its own")
        if "" in self._by_id:
            raise ValueError(f"one of the {noun} has an empty label")

    def label(self, id: str) -> Label:
        return self._by_id.get(id, id)

    def find(self, given: object) -> list[str]:
        """The IDs of one label or of several. A label equals another as in a dict, so 1 is 1.0."""
        ids = dict(zip(self.labels, self.ids, strict=True))
        is_one = isinstance(given, tuple) and all(part.__hash__ for part in given) and given in ids
        labels = [given] if is_one else as_list(given)
        for label in labels:
            if not label.__hash__ or type(label).__name__ in ("bool", "bool_"):
                raise ValueError(f"expected labels, not a mask or a nested list: {label!r}")
        return [id_of(it) if id_of(it) in self._by_id else ids.get(it, id_of(it)) for it in labels]


def map_ids(
    document: Document, customer: Callable[[str], Any], site: Callable[[str], Any]
) -> Document:
    """A copy of a result's JSON, with each ID changed."""

    def changed(value: Any, field: str, is_item: bool = False) -> Any:
        if isinstance(value, dict) and field != "reading":
            return {name: changed(part, name) for name, part in value.items()}
        if isinstance(value, list):
            return [changed(item, field, True) for item in value]
        # A number in a list is an ID from another tool, and one by itself is a count.
        is_number = isinstance(value, int | float) and is_item
        id = str(value).removesuffix(".0") if is_number else value
        if isinstance(id, str) and field in _SITE_FIELDS:
            return site(id)
        return customer(id) if isinstance(id, str) and field in _CUSTOMER_FIELDS else value

    return dict(changed(document, ""))
