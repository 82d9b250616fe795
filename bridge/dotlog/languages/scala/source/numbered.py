"""The numbered classes, which the compiler makes on demand."""

import re

MAX_TUPLE = 22


def numbered_class(name: str) -> str | None:
    """The source of a function, product or tuple class of the package scala."""
    if not (
        found := re.fullmatch(r"(Function|ContextFunction|Tuple|Product)(0|[1-9]\d?\d?)", name)
    ):
        return None
    kind, numbers = found[1], range(1, int(found[2]) + 1)
    if kind.endswith("Function"):
        parameters = ", ".join([*[f"-T{n}" for n in numbers], "+R"])
        values = ("" if kind == "Function" else "using ") + ", ".join(
            [f"v{n}: T{n}" for n in numbers]
        )
        return f"package scala\n@partial trait {name}[{parameters}] {{ def apply({values}): R }}"
    if not 0 < len(numbers) <= MAX_TUPLE:
        return None
    head = f"{name}[{', '.join([f'+T{n}' for n in numbers])}]"
    fields = [f"_{n}: T{n}" for n in numbers]
    if kind == "Product":
        members = "; ".join([f"def {field}" for field in fields])
        return f"package scala\ntrait {head} extends Any with Product {{ {members} }}"
    parent = f"Product{found[2]}[{', '.join([f'T{n}' for n in numbers])}]"
    return f"package scala\n@partial final case class {head}({', '.join(fields)}) extends {parent}"
