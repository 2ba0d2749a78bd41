"""Reads the public headers, for the generators of the Fortran and the Python module.

It stops at a declaration that it does not understand, so no module can fall behind in silence."""
import pathlib
import re
from collections import namedtuple

# `const` is said of what the last star points to, and `length` is that of an array in a struct.
Declaration = namedtuple("Declaration", "base stars const name length")
Procedure = namedtuple("Procedure", "result name parameters")
Macro = namedtuple("Macro", "name parameters body")

# What a C declaration does not tell: the pointers with these names are to one value.
SINGLE = {"dt", "value", "lowest", "highest", "l1", "l2", "maximum", "worst", "label", "faces",
          "size", "number"}


def declaration(text):
    """Of a parameter, a member, or a function without its parameters."""
    c_type, name, length = re.fullmatch(r"\s*(.*?)\s*(\w+)\s*(?:\[(.*)\])?\s*", text, re.S).groups()
    words = [word for word in re.findall(r"\w+", c_type) if word not in ("const", "struct", "enum")]
    levels = c_type.split("*")
    const = "const" in levels[-1 if length is not None or len(levels) == 1 else -2].split()
    return Declaration(" ".join(words), c_type.count("*"), const, name, length)


def parameter(text):
    found = declaration(text)
    return found._replace(stars=found.stars + (found.length is not None), length=None)


def procedure(head, parameters):
    result = declaration(head)
    listed = [] if parameters.strip() == "void" else parameters.split(",")
    return Procedure(result, result.name, [parameter(each) for each in listed])


def members(body):
    """`double a, *b;` declares two."""
    for line in body.strip().rstrip(";").split(";"):
        first, *others = line.split(",")
        yield declaration(first)
        yield from (declaration(re.match(r"[\w\s]*(?=[\s*]\w|\*)", first)[0] + " " + other)
                    for other in others)


class Headers:
    def __init__(self, folder):
        paths = sorted(path for path in pathlib.Path(folder).glob("*.h") if path.name != "mpi.h")
        text = "".join(path.read_text(encoding="utf-8") for path in paths).replace("\\\n", "")
        text = re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.S)

        self.macros = {
            name: Macro(name, re.findall(r"\w+", parameters) if parameters else None, body.strip())
            for name, parameters, body in
            re.findall(r"^#define (BNDG_\w+)(\(.*?\))?(.*)", text, re.M)
            if body.strip() and name != "BNDG_API"}
        self.numbers = {}
        self.enums = {}
        for tag, body in re.findall(r"\benum\s*(\w*)\s*\{(.*?)\}", text, re.S):
            self.enums.setdefault(tag, {}).update(self.enumerators(body))
        self.structs = {name: list(members(body))
                        for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.S)}
        self.handles = sorted(set(re.findall(r"typedef struct (\w+) \w+;", text)))
        self.callbacks = [procedure(f"{result} {name}", parameters) for result, name, parameters in
                          re.findall(r"typedef ([\w\s*]+?)\(\*(\w+)\)\((.*?)\);", text, re.S)]
        self.functions = [procedure(head, parameters) for head, parameters in
                          re.findall(r"^BNDG_API\s([\w\s*]+)\((.*?)\);", text, re.S | re.M)]
        assert len(self.functions) == len(re.findall(r"^BNDG_API", text, re.M)), \
            "a function was not understood"
        assert len(self.callbacks) == text.count("(*"), "a pointer to a function was not understood"

    def enumerators(self, body):
        value = -1
        for name, given in re.findall(r"(\w+)\s*(?:=([^,]+))?", body):
            value = self.numbers[name] = self.value(given) if given else value + 1
            yield name, value

    def expand(self, text):
        """An expression in numbers and the parameters of a macro alone."""
        for match in reversed(list(re.finditer(r"BNDG_\w+", text))):
            name, before, after = match[0], text[:match.start()], text[match.end():]
            if name in self.numbers:
                text = f"{before}({self.numbers[name]}){after}"
                continue
            body = self.expand(self.macros[name].body)
            if self.macros[name].parameters is not None:
                arguments, after = split_arguments(after)
                given = dict(zip(self.macros[name].parameters, arguments))
                body = re.sub(r"\w+", lambda word: given.get(word[0], word[0]), body)
            text = f"{before}({body}){after}"
        return re.sub(r"(?<=\d)[uUlL]+\b", "", text)

    def value(self, text):
        expression = self.expand(text.strip())
        whole = not re.search(r"\.|\d[eE]", expression)
        return eval(expression.replace("/", "//") if whole else expression, {"__builtins__": {}})

    def alias_of(self, macro):
        """The macro with parameters for which this one is another name, or None."""
        target = self.macros.get(macro.body)
        return target if target and target.parameters is not None else None


def split_arguments(text):
    """Those of the call with which the text starts, and the rest of it."""
    arguments, depth, start = [], 0, 1
    for i, letter in enumerate(text):
        depth += (letter == "(") - (letter == ")")
        if depth == 0 or (depth == 1 and letter == ","):
            arguments.append(text[start:i].strip())
            start = i + 1
        if depth == 0:
            return arguments, text[start:]
    raise ValueError(f"a bracket is not closed in {text}")
