from typing import Any


class _Answers:
    """Follows the cells as they run, so that a check sees the current answer and nothing else.

    A cell belongs to an exercise if it is the starter, or once it has set one of the answer's
    names. What it does to variables that were there before is put aside while another exercise
    or a cell of the book runs.
    """

    def __init__(self, shell: Any, names_by_exercise: dict[str, list[str]]) -> None:
        self.shell = shell
        self.variables: dict[str, Any] = shell.user_ns
        self.names = names_by_exercise
        self.exercise_of = {f"answer-{label}": label for label in names_by_exercise}
        self.made: dict[str, dict[str, Any]] = {}  # by cell, in the order of their last runs
        self.failed: set[str] = set()
        self.unknown_cell_failed = False
        self.covered: dict[str, tuple[Any, Any]] = {}  # name: (the old value, the exercise's)
        self.put_back: set[str] = set()
        self.running: tuple[str, set[str], dict[str, Any], dict[str, Any]] | None = None
        shell.events.register("pre_run_cell", self.before)
        shell.events.register("post_run_cell", self.after)

    def before(self, info: Any) -> None:
        self.after(None)  # in the browser, nothing announces the end of a cell that awaits
        cell = getattr(info, "cell_id", None) or self.id_in_the_browser()
        try:
            sets, reads = self.names_in(self.shell.transform_cell(info.raw_cell))
        except SyntaxError:
            sets, reads = set(), set()
            self.unknown_cell_failed = not cell  # some services do not say which cell runs
        for label, names in self.names.items():
            if answers := sets.intersection(names):
                cell = cell or " ".join(sorted(answers))
                self.exercise_of.setdefault(cell, label)
        if cell in self.exercise_of:
            self.start(cell, sets, reads)
        elif cell.startswith("cell-"):
            self.leave()
            self.explain(sets, reads)
        else:  # a cell of the student's own, whose helpers replace the earlier ones
            for made in self.made.values():
                for name in sets:
                    made.pop(name, None)

    def start(self, cell: str, sets: set[str], reads: set[str]) -> None:
        self.leave()
        for name, value in self.made.pop(cell, {}).items():
            if name in self.put_back:
                self.put_back.remove(name)
            elif name in self.variables and self.variables[name] is value:
                del self.variables[name]
        self.enter(self.exercise_of[cell])
        self.explain(sets, reads)
        self.unknown_cell_failed = False
        earlier = dict(self.variables)
        # The cell gets copies of arrays and tables, since `z[0] = 999` changes one in place.
        copies = {name: earlier[name].copy() for name in reads if self.is_data(earlier.get(name))}
        self.variables.update(copies)
        self.running = cell, sets, earlier, copies

    def after(self, result: Any) -> None:
        if not self.running:
            return
        (cell, sets, earlier, copies), self.running = self.running, None
        for name, copy in copies.items():
            if self.variables.get(name) is copy and self.is_same(copy, earlier[name]):
                self.variables[name] = earlier[name]
        label = self.exercise_of[cell]
        answers = sets.intersection(self.names[label])
        self.made[cell] = {
            name: value
            for name, value in self.variables.items()
            if name in answers or name not in earlier or value is not earlier[name]
            if not name.startswith("_")
        }
        self.cover(label, self.made[cell], earlier)
        self.failed.discard(cell)
        if not (result.success if result else self.shell.last_execution_succeeded):
            self.failed.add(cell)

    def cells_of(self, label: str) -> list[str]:
        return [cell for cell in self.made if self.exercise_of[cell] == label]

    def enter(self, label: str) -> None:
        for cell in self.cells_of(label):
            self.cover(label, self.made[cell], self.variables)
            self.variables.update(self.made[cell])
            self.put_back -= self.made[cell].keys()

    def cover(self, label: str, made: dict[str, Any], earlier: dict[str, Any]) -> None:
        for name, value in made.items():
            if name in earlier and name not in self.names[label]:
                old = self.covered[name][0] if name in self.covered else earlier[name]
                self.covered[name] = old, value

    def leave(self) -> None:
        for name, (old, value) in self.covered.items():
            if self.variables.get(name) is value and value is not old:
                self.variables[name] = old
                self.put_back.add(name)
        self.covered = {}

    def explain(self, sets: set[str], reads: set[str]) -> None:
        for name in sorted(self.put_back & reads - sets):
            print(f"Note: an exercise changed {name} for itself. Here it has its earlier value.")
        self.put_back -= reads | sets

    def obstacle(self, label: str) -> str:
        """Why the exercise cannot be judged, or else "" with its variables in place."""
        self.leave()
        self.enter(label)
        cells = self.cells_of(label)
        if self.unknown_cell_failed or self.failed.intersection(cells[-1:]):
            return "Not checked: your cell stopped with an error. Mend it, and run it again."
        if not cells:
            return "Not run yet: run the cell with your answer first, and those above it."
        made = {name for cell in cells if cell not in self.failed for name in self.made[cell]}
        if missing := [name for name in self.names[label] if name not in made]:
            return f"Not checked: your answer has to set {' and '.join(missing)}."
        return ""

    def id_in_the_browser(self) -> str:
        try:
            return str(self.shell.kernel.get_parent()["metadata"]["cellId"])
        except (AttributeError, LookupError, TypeError):
            return ""

    @staticmethod
    def names_in(code: str) -> tuple[set[str], set[str]]:
        """The global names that the code sets, and those that it mentions."""
        import symtable

        scopes = [symtable.symtable(code, "cell", "exec")]
        sets = {symbol.get_name() for symbol in scopes[0].get_symbols() if symbol.is_assigned()}
        for scope in scopes:
            scopes.extend(scope.get_children())
        symbols = [symbol for scope in scopes for symbol in scope.get_symbols()]
        return sets, {symbol.get_name() for symbol in symbols if symbol.is_global()}

    @staticmethod
    def is_data(value: Any) -> bool:
        import numpy as np
        import pandas as pd

        return isinstance(value, np.ndarray | pd.Series | pd.DataFrame)

    @staticmethod
    def is_same(one: Any, other: Any) -> bool:
        if hasattr(one, "equals"):
            return bool(one.equals(other))
        return bool(one.shape == other.shape and one.tobytes() == other.tobytes())
