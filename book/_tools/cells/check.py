from typing import Any


def _check(
    answers: Any,
    label: str,
    *,
    given: str,
    answer: str,
    digests: list[str],
    within: list[float],
    nudge: str,
) -> str:
    import contextlib
    import hashlib
    import io
    import warnings

    import numpy as np

    if obstacle := answers.obstacle(label):
        return str(obstacle)
    variables = dict(answers.variables)
    waiting = "Not attempted yet: replace each ... in the cell above, and run it."
    if any(variables.get(name) is ... for name in answers.names[label]):
        return waiting
    try:
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(io.StringIO()):
            exec(given, variables)
            result = eval(answer, variables)
            parts = result if isinstance(result, tuple | list) else [result]
            found = [value for part in parts for value in np.ravel(part)]
    except NameError as error:
        return f"Not checked: {error}. Run the cells above first, or mend its spelling."
    except (Exception, SystemExit) as error:
        if "ellipsis" in str(error):
            return waiting
        if "NoneType" in str(error):
            return "Not attempted yet, or a function of yours returns nothing."
        if "method'" in str(error) or "'function'" in str(error):
            return f"Not yet: {error}. To call a function, add brackets, as in z.var()."
        return f"Not yet: checking your work gave {type(error).__name__}: {error}"

    values, shown = [], []
    for value in found:
        if value is ...:
            return waiting
        if value is None:
            return "Not attempted yet, or a function of yours returns nothing."
        if callable(value):
            return "Not yet: you have a function. To call it, add brackets, as in z.var()."
        if isinstance(value, str):
            return f"Not yet: you have the text {str(value)!r}, and not a number."
        try:
            number = complex(value)
        except (TypeError, ValueError):
            return f"Not yet: you have a {type(value).__name__}, and not a number."
        values.append(number)
        if isinstance(value, bool | np.bool_):
            shown.append(str(value))
        else:
            shown.append(f"{number if number.imag else number.real:.6g}")
    if len(values) != len(digests):
        return f"Not yet: {answer} should give {len(digests)} number(s), not {len(values)}. {nudge}"

    def is_right(value: complex, digest: str, tolerance: float) -> bool:
        steps = 100 * value.real / tolerance
        if not (np.isfinite(steps) and abs(value.imag) <= tolerance):
            return False
        near = range(int(steps // 1) - 100, int(steps // 1) + 101)
        return any(
            hashlib.sha256(f"{answer} {k}".encode()).hexdigest()[:12] == digest for k in near
        )

    right = list(map(is_right, values, digests, within))
    subject = f"{answer} is" if shown in (["True"], ["False"]) else "you have"
    if all(right):
        return f"Right: {subject} {', '.join(shown)}."
    marked = [text + " (right)" * good for text, good in zip(shown, right, strict=True)]
    return f"Not yet: {subject} {', '.join(marked)}. {nudge}"
