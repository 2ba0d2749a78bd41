"""Handles, calls and callbacks, from the tables."""
import ctypes
import functools
import inspect
import itertools
import keyword
import math
import weakref

from . import _api, _arrays
from ._types import base_type, c_type, decode, encode, library, number, parameters_of

OK, STOPPED, CONTINUE, FAIL = (_api.CONSTANTS[name] for name in "OK STOPPED CONTINUE FAIL".split())


class Error(Exception):
    """A call has failed. `status` is one of bndg.ERROR_ARGUMENT and its kin."""

    __module__ = __package__

    def __init__(self, message, status=None):
        super().__init__(message)
        self.status = status


# ---- Handles ----

CLASSES = {}


class Handle:
    """It frees itself; close(), or the end of a `with` block, does that at once."""

    _base = None
    _pointer = None  # if it is ours to destroy
    _lender = None   # what gives the pointer, for as long as we may use it

    def __new__(cls, *arguments, **keywords):
        handle = super().__new__(cls)
        handle._kept = {}  # the handles and callbacks that the library holds for it
        return handle

    def __init__(self):
        ways = ", ".join(name for name in dir(self) if name.startswith(("create_", "read_")))
        raise TypeError(f"{type(self).__name__} is made by one of {ways}")

    def close(self):
        was_open, self._lender = self._lender, None
        if was_open and self._pointer:
            self._destroy(self._pointer)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    __del__ = close

    def __reduce__(self):
        raise TypeError("a handle can be neither copied nor pickled")


def address_of(name, base, handle):
    if handle is None:
        return None
    if not isinstance(handle, CLASSES[base]):
        raise TypeError(f"{name} must be a {CLASSES[base].__name__}, not {type(handle).__name__}")
    pointer = handle._lender and handle._lender()
    if not pointer:
        raise ValueError(f"{name} is closed, or was lent to a callback that has returned")
    return pointer


def borrow(base, lender, owners):
    handle = Handle.__new__(CLASSES[base])
    handle._lender = lender
    handle._kept[None] = owners
    return handle


def kept_by(objects):
    """These and all that they keep, the nearest first."""
    found = list(objects)
    for each in found:
        for kept in list(each._kept.values()) if isinstance(each, Handle) else ():
            found.extend(other for other in kept if other not in found)
    return found


# ---- Shapes ----

@functools.lru_cache(maxsize=None)
def compiled(shape):
    return compile(f"({shape},)", shape, "eval")


class Sizes(dict):
    """The names in a shape: parameters, or else what the handles tell."""

    def __init__(self, handles):
        super().__init__(sum=sum)
        self.handles = handles

    def nearest(self, *bases):
        """Even if it is closed, the library keeps it for the handles that were made from it."""
        found = next(each for each in kept_by(self.handles)
                     if isinstance(each, Handle) and each._base in bases)
        return found if found._lender else borrow(found._base, lambda: found._pointer, [])

    def mesh(self):
        holder = self.nearest("scheme", "mesh")
        return holder.mesh() if holder._base == "scheme" else holder

    def __missing__(self, name):
        if name == "dim":
            return self.mesh().dim()
        if name == "state":
            return _api.CONSTANTS["VARIABLES"](self["dim"])
        if name == "line":
            return self.nearest("basis").degree() + 1
        if name == "all_nodes":
            return self.nearest("scheme").nodes()
        if name == "n" and "count" in self:
            holder = self.nearest("scheme", "mesh")
            return self["count"] * (holder.element_nodes() if holder._base == "scheme" else 1)
        raise KeyError(name)

    def shape_of(self, parameter):
        return eval(compiled(parameter.shape), {"__builtins__": {}}, self)


def has_shapes(parameters):
    return all(each.shape for each in parameters if each.kind in ("in", "out"))


# ---- Callbacks ----

class Context:
    """The Python functions that one call has given to the library, by their names. The library
    knows it by a number, and calls one C function for each type and name, which is never freed."""

    living = weakref.WeakValueDictionary()
    failed = weakref.WeakSet()
    numbers = itertools.count(1)

    def __init__(self):
        self.functions, self.owners, self.error = {}, [], None
        self.number = next(Context.numbers)

    def add(self, name, base, function):
        if function is None:
            return base_type(base)()
        if not callable(function):
            raise TypeError(f"{name} must be a function, not {type(function).__name__}")
        self.functions[name] = function
        Context.living[self.number] = self
        return entry_point(base, name)

    def call(self, name, parameters, values):
        owners = [owner() for owner in self.owners]
        sizes, arguments, lent = Sizes(owners), [], []
        implied = {"dim", "n"} if has_shapes(parameters) else ()
        for each, value in zip(parameters, values):
            if each.kind in ("in", "out"):
                value = (_arrays.view(value, each.base, sizes.shape_of(each), each.kind == "out")
                         if each.shape else _arrays.unchecked(value, each.base))
            elif each.kind == "single":
                value = _arrays.view(value, each.base, (1,), True)
            elif each.kind == "handle":
                value = borrow(each.base, lambda pointer=value: pointer, owners)
                lent.append(value)
            elif each.kind == "text":
                value = decode(value)
            sizes[each.name] = value
            if each.kind != "context" and each.name not in implied:
                arguments.append(value)
        try:
            return self.functions[name](*arguments)
        finally:
            for handle in lent:
                handle.close()


def reply_of(result, value):
    """An array that was returned instead of filled must not pass for success."""
    if result.base == "void" or value is None:
        return CONTINUE
    if result.base == "reply" and type(value) is not int:
        raise TypeError("a callback fills the arrays that it gets, and returns None or a reply, "
                        f"not {type(value).__name__}")
    return number("a callback's result", result.base, value)


@functools.lru_cache(maxsize=None)
def entry_point(base, name):
    result, *parameters = parameters_of(_api.CALLBACKS[base])
    place = [each.kind for each in parameters].index("context")

    def enter(*values):
        context = Context.living.get(values[place])
        if context is None:
            return FAIL
        try:
            return reply_of(result, context.call(name, parameters, values))
        except BaseException as error:  # It must not unwind through the library.
            context.error = context.error or error
            Context.failed.add(context)
            return FAIL

    return base_type(base)(enter)


def raise_from_callbacks(objects):
    for each in kept_by(objects) if Context.failed else ():
        if each in Context.failed:
            Context.failed.discard(each)
            error, each.error = each.error, None
            raise error


def fill_struct(base, source, context):
    """From any object that has the members as attributes. What it lacks is 0."""
    struct = base_type(base)()
    for member in parameters_of(_api.STRUCTS[base]):
        value = (ctypes.sizeof(struct) if member.name == "size" else
                 context.number if member.kind == "context" else
                 getattr(source, member.name, None))
        if member.kind == "callback":
            value = context.add(member.name, member.base, value)
        elif member.kind == "text":
            value = encode(member.name, value)
        if value is not None:
            setattr(struct, member.name, tuple(value) if member.shape else value)
    return struct


# ---- Calls ----

def python_name(name):
    return name + "_" * keyword.iskeyword(name)


class Call:
    """One call of a function, from Python's arguments to C's and back."""

    def __init__(self, function, given):
        self.function, self.context = function, Context()
        self.given = {each.name: given.get(python_name(each.name)) for each in function.parameters}
        self.handles = [handle for each in function.parameters for handle in self.handles_in(each)]
        self.context.owners = [weakref.ref(handle) for handle in self.handles]
        self.sizes, self.shapes, self.values = Sizes(self.handles), {}, {}
        for each in function.parameters:
            self.values[each.name] = self.convert(each, self.given[each.name])
        self.fill_in_counts()
        for each in function.parameters:
            if each.shape:
                self.fit_array(each)

    def handles_in(self, parameter):
        value = self.given[parameter.name]
        if value is None or parameter.kind not in ("handle", "handles"):
            return []
        listed = [value] if parameter.kind == "handle" else value
        return [each for each in listed if address_of(parameter.name, parameter.base, each)]

    def convert(self, parameter, value):
        name, kind, base, _ = parameter
        if kind == "context":
            return self.context.number
        if kind in ("new", "single"):
            return ((ctypes.c_void_p if kind == "new" else base_type(base)) * 1)()
        if kind == "callback":
            return self.context.add(name, base, value)
        if value is None and (kind != "value" or name in self.function.counts):
            return None
        if kind == "value":
            self.sizes[name] = number(name, base, value)
            return self.sizes[name]
        if kind in ("in", "out"):
            self.sizes[name], self.shapes[name] = _arrays.copy_in(name, base, value)
            return self.sizes[name]
        if kind in ("struct", "record"):
            struct = fill_struct(base, value, self.context)
            return ctypes.pointer(struct) if kind == "struct" else struct
        if kind in ("handles", "texts"):
            items = [address_of(name, base, each) if kind == "handles" else encode(name, each)
                     for each in value]
            item_type = ctypes.c_void_p if kind == "handles" else ctypes.c_char_p
            return (item_type * len(items))(*items)
        return (address_of(name, base, value) if kind == "handle" else
                encode(name, value) if kind == "text" else value)

    def count_points(self):
        """From the first array that is given, and whose shape has n."""
        for each in self.function.parameters:
            if each.name in self.shapes and "n" in (each.shape or "").split(","):
                self.sizes["n"] = 1
                return len(self.values[each.name]) // max(math.prod(self.sizes.shape_of(each)), 1)
        raise TypeError(f"{self.function.name} needs an array of points, or their number n")

    def fill_in_counts(self):
        for name in self.function.counts:
            if self.values[name] is None:
                self.values[name] = self.sizes[name] = (
                    0 if name == "first" else self.count_points() if name == "n" else
                    max(self.sizes.mesh().elements() - self.values["first"], 0))

    def fit_array(self, parameter):
        shape = self.sizes.shape_of(parameter)
        if self.values[parameter.name] is not None:
            _arrays.check_shape(parameter.name, self.shapes[parameter.name], shape)
        elif parameter.kind == "out":
            self.values[parameter.name] = (base_type(parameter.base) * math.prod(shape))()
        self.shapes[parameter.name] = shape

    def output(self, parameter, new):
        value = self.values[parameter.name]
        if parameter.kind == "new":
            handle = new or Handle.__new__(CLASSES[parameter.base])
            handle._pointer, handle._lender = value[0], lambda: value[0]
            handle._kept[None] = [*self.handles, self.context]
            return handle
        if parameter.kind == "single" or value is None:
            return value and value[0]
        if parameter.base == "char":
            return decode(value.value)
        return _arrays.hand_over(value, self.shapes[parameter.name] or (1,))

    def result(self, value):
        parameter = self.function.result
        if parameter.kind == "handle":
            return value and borrow(parameter.base, self.repeat, self.handles)
        if parameter.kind in ("in", "out"):
            return (_arrays.copy_out(value, parameter.base, self.sizes.shape_of(parameter))
                    if parameter.shape else _arrays.unchecked(value, parameter.base))
        return decode(value) if parameter.kind == "text" else value

    def repeat(self):
        """A handle that was returned may be replaced, so it is asked for at each use."""
        return Call(self.function, self.given).invoke()

    def invoke(self):
        return self.function.in_c(*self.values.values())

    def keep(self):
        """What is set stays until the same thing is set again. Other callbacks stay for good, but
        for a getter's, and for those of a new handle, which keeps them itself."""
        name, given = self.function.name, [*self.handles[1:], self.context]
        if "_set_" in name:
            thing = [value for each, value in zip(self.function.parameters, self.values.values())
                     if each.kind in ("text", "value") and not isinstance(value, float)]
            self.handles[0]._kept[(name, *thing)] = given
        elif "_add_" in name or (self.context.functions and "_get_" not in name and
                                 self.function.parameters[0].kind != "new"):
            self.handles[0]._kept.setdefault(name, []).extend(given)

    def finish(self, new=None):
        value, function = self.invoke(), self.function
        is_status = function.result.base == "status"
        failed = is_status and value not in (OK, STOPPED)
        message = decode(FUNCTIONS["last_error"].in_c()) if failed else None
        if not failed and self.handles and (self.context.functions or self.handles[1:]):
            self.keep()
        raise_from_callbacks([self.context, *self.handles])
        if failed:
            raise Error(message, value)
        results = [] if is_status or c_type(function.result) is None else [self.result(value)]
        results += [self.output(each, new) for each in function.parameters
                    if each.kind in ("new", "single", "out")]
        if not results:
            return STOPPED if is_status and value == STOPPED else None
        return results[0] if len(results) == 1 else tuple(results)


class Function:
    def __init__(self, name):
        self.name = name
        self.result, *self.parameters = parameters_of(_api.FUNCTIONS[name])
        names = [each.name for each in self.parameters if each.kind == "value"]
        self.counts = [name for name in ("first", "count") if "first" in names and "count" in names]
        self.counts += ["n"] * ("n" in names)
        self.signature = inspect.Signature(self.python_parameters())

    def python_parameters(self):
        """Pointers at the end may be left out. The counts come last, and only by name."""
        listed, optional = [], True
        for each in reversed(self.parameters):
            if each.kind not in ("new", "single", "context") and each.name not in self.counts:
                optional = optional and each.kind != "value" and each != self.parameters[0]
                listed.insert(0, inspect.Parameter(
                    python_name(each.name), inspect.Parameter.POSITIONAL_OR_KEYWORD,
                    default=None if optional else inspect.Parameter.empty))
        return listed + [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
                         for name in self.counts]

    @functools.cached_property
    def in_c(self):
        function = library()["bndg_" + self.name]
        function.restype, *function.argtypes = map(c_type, [self.result, *self.parameters])
        return function

    def start(self, arguments, keywords):
        return Call(self, self.signature.bind(*arguments, **keywords).arguments)

    def in_python(self, name):
        def call(*arguments, **keywords):
            return self.start(arguments, keywords).finish()

        def initialise(new, *arguments, **keywords):
            self.start(arguments, keywords).finish(new)

        made, listed = call, list(self.signature.parameters.values())
        if name == "__init__":
            made = initialise
            listed.insert(0, inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY))
        made.__name__ = made.__qualname__ = name
        made.__signature__ = inspect.Signature(listed)
        made.__doc__ = f"The C headers describe this as bndg_{self.name}."
        return made


FUNCTIONS = {name: Function(name) for name in _api.FUNCTIONS}


def add_method(cls, function):
    verb, first = function.name[len(cls._base) + 1:], function.parameters[0]
    if verb == "destroy":
        cls._destroy = staticmethod(lambda pointer: function.in_c(pointer))
    elif verb == "create":
        cls.__init__ = function.in_python("__init__")
    else:
        method = function.in_python(verb)
        setattr(cls, verb, staticmethod(method) if first.kind == "new" else method)


def bind():
    """The classes, and the functions that belong to none."""
    for base in _api.HANDLES:
        CLASSES[base] = type(base.title().replace("_", ""), (Handle,), {
            "_base": base, "__module__": __package__, "__doc__": f"A bndg_{base}."})
    names = {cls.__name__: cls for cls in CLASSES.values()}
    for name, function in FUNCTIONS.items():
        owner = function.parameters[0].base if function.parameters else None
        if owner in CLASSES and name.startswith(owner + "_"):
            add_method(CLASSES[owner], function)
        else:
            names[name] = function.in_python(name)
    return names
