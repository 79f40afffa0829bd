"""--plot and the options that go with it, for every command that has a ``plot``."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import CallbackParam, Option

from codegain.commands.options import writable
from codegain.support.errors import InputError

_LOOK = {
    "show": ("NAME", "What to plot: ber, wer, undetected; a budget's margin; a formula's output."),
    "xlim": ("LOW,HIGH", "The limits of the plot's x axis; either may be empty."),
    "ylim": ("LOW,HIGH", "The limits of its y axis."),
    "xscale": ("linear|log", "The scale of its x axis."),
    "yscale": ("linear|log", "The scale of its y axis."),
    "xlabel": ("TEXT", "The label of its x axis."),
    "ylabel": ("TEXT", "The label of its y axis."),
    "title": ("TEXT", "Its title."),
}


def _plot_path(param: CallbackParam, path: Path | None) -> Path | None:
    if path is not None:
        from codegain.commands.rendering.plots import plot_format

        plot_format(path)
    return writable(param, path)


def with_plot_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command with these options in place of ``plot``, which it gets as one ``PlotFile``."""
    signature = inspect.signature(command)
    if "plot" not in signature.parameters:
        return command

    @wraps(command)
    def plotting(*, plot: Path | None, **arguments: Any) -> None:
        look = {name: text for name in _LOOK if (text := arguments.pop(name)) is not None}
        if plot is None:
            if look:
                raise InputError(f"--{next(iter(look))} changes a plot, so it needs --plot FILE")
            return command(**arguments, plot=None)
        from codegain.commands.rendering.look import Look, PlotFile

        return command(**arguments, plot=PlotFile(plot, Look(**look)))

    path = Option("--plot", metavar="FILE", callback=_plot_path, help="Draw it: png, svg or pdf.")
    options: dict[str, Any] = {"plot": Annotated[Path | None, path]}
    for name, (metavar, purpose) in _LOOK.items():
        options[name] = Annotated[str | None, Option(f"--{name}", metavar=metavar, help=purpose)]
    parameters = [each for each in signature.parameters.values() if each.name != "plot"]
    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in options.items()
    ]
    plotting.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    plotting.__annotations__ = {each.name: each.annotation for each in parameters}
    return plotting
