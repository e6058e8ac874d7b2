"""What the fields of one part may refer to."""

from dataclasses import dataclass

from grader.bank.formulas import checked_formula
from grader.parsing.tree import Node, names_in
from grader.storage.toml_file import Table, nearest


@dataclass(frozen=True, slots=True)
class Scope:
    symbols: tuple[str, ...]
    parameters: tuple[str, ...]
    part_ids: tuple[str, ...]  # of the whole problem
    earlier: tuple[str, ...] = ()  # the parts before this one that have a formula for an answer

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.symbols, *self.parameters)

    def formula(self, table: Table, key: str, text: str | None = None) -> Node:
        """The tree of a formula in the symbols and parameters; by default, of the field's own text."""
        why = "is a part, and only `follows` may name parts. Write this in symbols and parameters."
        text = table.text(key, numbers=True) if text is None else text
        return checked_formula(table, key, text, self.names, dict.fromkeys(self.part_ids, why))

    def follows(self, table: Table) -> str:
        text = table.text("follows").strip()
        tree = checked_formula(table, "follows", text, (*self.names, *self.part_ids), {})
        named = [part_id for part_id in self.part_ids if part_id in names_in(tree)]
        if not named:
            raise table.error(
                "follows", "names no earlier part. Write it in earlier parts' ids, or remove it."
            )
        for part_id in named:
            if part_id not in self.earlier:
                raise table.error(
                    "follows", f'"{part_id}" is not an earlier part with a formula. Name only such parts.'
                )
        return text

    def symbol(self, table: Table, key: str, name: str) -> str:
        if name not in self.symbols:
            raise table.error(key, f'"{name}" is not under [symbols]. {nearest(name, self.symbols)}')
        return name
