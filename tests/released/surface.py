"""Describes what the product offers to other programs, one promise to a line.

A line says one thing, such as a flag or a JSON key, so that an addition only adds lines and a break loses one.
This module reaches the product through its public names alone, so it also runs on the commit of a release:

    python -m tests.released.surface > tests/released/COMMIT.txt

It needs a process of its own, because importing ``app`` opens a store and registers the pages.
"""

import argparse
import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import json
import os
import sys
import tempfile
import tomllib
from pathlib import Path
from unittest import mock

import cli
from analytics.events import search_events
from analytics.field import estimate_field
from analytics.health import assess_health
from analytics.io import read_layout, read_measurements, read_reference
from analytics.profiles import cluster_profiles
from analytics.rooftop import estimate_rooftop
from analytics.samples import simulate_farm, simulate_lidar, simulate_roof, with_fault

ROOT = Path(__file__).parents[2]
COMMANDS = [
    *("inspect", "health", "profiles", "rooftop", "events", "field", "report"),
    *("serve", "worker", "import", "fleet", "user", "backup", "restore"),
]
#: Of a result, only what docs/commands.md names is public.
RESULT_ATTRIBUTES = {
    "HealthResult": ["sensors", "findings"],
    "ProfileResult": ["groups", "shapes", "labels", "compact", "revised"],
    "RooftopResult": ["facade", "method", "scenario", "scenarios", "p90_kwh", "revised"],
    "EventResult": ["events", "rows", "revised"],
    "FieldResult": ["degree", "repaired", "at"],
}
EVERY_RESULT_HAS = ["headline", "notes", "to_dict"]
#: JSON objects whose keys depend on the data.
COUNTS = {"flags", "left_out"}
#: For each setting, a value that is not its default.
SETTINGS = {
    "DATA_DIR": "/srv/wind",
    "ACCESS": "open",
    "TRUSTED_PROXIES": "10.0.0.0/24",
    "USER_HEADER": "X-User",
    "HOSTS": "wind.example",
    "URL_PREFIX": "/wind",
    "MAX_FILE_MB": "7",
    "JOBS": "5",
    "CACHE_MB": "7",
    "REDIS_URL": "redis://127.0.0.1:6379/0",
    "DEMO": "0",
    "LOG_LEVEL": "debug",
}


def default_as_text(default):
    if inspect.isfunction(default):
        return "a function"
    if dataclasses.is_dataclass(default):
        return f"{type(default).__name__}()"
    return repr(default)


def arguments(name, function):
    """Each argument's place and default. A new required argument changes the first line."""
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    required = sorted(each.name for each in parameters if each.default is each.empty)
    yield f"python {name} requires ({', '.join(required)})"
    for place, parameter in enumerate(parameters):
        how = "by keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"in place {place}"
        default = "" if parameter.default is parameter.empty else f" = {default_as_text(parameter.default)}"
        yield f"python {name} takes {how} {parameter.name}{default}"


def members(name, kind):
    """A class's own fields, properties and methods, and those that it inherits from the product."""
    for base in kind.__mro__:
        if not base.__module__.startswith("analytics"):
            continue
        for member in [*vars(base), *vars(base).get("__annotations__", ())]:
            if member.startswith("_"):
                continue
            yield f"python {name}.{member}"
            if inspect.isroutine(getattr(kind, member, None)) and callable(getattr(kind, member)):
                yield from arguments(f"{name}.{member}", getattr(kind, member))


def python_names():
    packages = [path.parent for path in sorted((ROOT / "analytics").rglob("__init__.py"))]
    for package in packages:
        module = importlib.import_module(".".join(package.relative_to(ROOT).parts))
        for short_name in getattr(module, "__all__", ()):
            name = f"{module.__name__}.{short_name}"
            value = getattr(module, short_name)
            yield f"python {name}"
            if short_name in RESULT_ATTRIBUTES:
                continue
            if inspect.isclass(value):
                yield from members(name, value)
            if isinstance(value, enum.EnumType):
                yield from (f"python {name}.{member.name} = {member.value!r}" for member in value)
            else:
                yield from arguments(name, value)


def result_attributes(files):
    farm = read_measurements(files["farm"])
    layout = read_layout(files["layout"])
    results = [
        assess_health(farm, layout=layout),
        cluster_profiles(read_measurements(files["lidar"])),
        estimate_rooftop(read_measurements(files["roof"]), reference=read_reference(files["roof reference"])),
        search_events(farm),
        estimate_field(farm, layout=layout),
    ]
    for result in results:
        kind = type(result).__name__
        for attribute in [*EVERY_RESULT_HAS, *RESULT_ATTRIBUTES[kind]]:
            value = getattr(result, attribute)
            yield f"python {kind}.{attribute}"
            if inspect.ismethod(value):
                yield from arguments(f"{kind}.{attribute}", value)
            items = list(value.values()) if isinstance(value, dict) else value
            item = items[0] if isinstance(items, list | tuple) and items else value
            if dataclasses.is_dataclass(item):
                yield from (f"python {kind}.{attribute} holds {field.name}" for field in dataclasses.fields(item))


def parser_of(*command):
    """The parser that answers ``--help``, however the command builds it."""
    with (
        mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help,
        contextlib.suppress(SystemExit),
    ):
        cli.main([*command, "--help"])
    return print_help.call_args.args[0]


def flags():
    yield from (f"command anemoscope {flag}" for action in parser_of()._actions for flag in action.option_strings)
    for command in COMMANDS:
        actions = parser_of(command)._actions
        yield f"command {command} requires {sum(action.required for action in actions)} arguments"
        positional = [action for action in actions if not action.option_strings]
        for action in actions:
            for name in action.option_strings or [f"argument {positional.index(action)}"]:
                repeats = ", repeatable" if isinstance(action, argparse._AppendAction) else ""
                takes = 1 if action.nargs is None else action.nargs
                yield f"command {command} {name} takes {takes}{repeats}, default {action.default}"
                listed = action.metavar.split("|") if "|" in (action.metavar or "") else ()
                yield from (f"command {command} {name} {choice}" for choice in action.choices or listed)


def run(*words):
    """A command's JSON."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()) as messages:
        status = cli.main([*map(str, words), "--json"])
    assert status == 0, messages.getvalue()
    return json.loads(printed.getvalue())


def key_paths(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            if key not in COUNTS:
                yield from key_paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")


def json_keys(files, folder):
    """Also stores the sites ``farm`` and ``lidar``."""
    farm = [files["farm"], "--layout", files["layout"]]
    commands = [
        ["inspect", *farm, "--reference", files["farm reference"]],
        ["health", *farm, "--reference", files["farm reference"]],
        *(["profiles", files["lidar"], "--group-by", group] for group in ("hour", "month", "sector")),
        ["rooftop", files["roof"], "--reference", files["roof reference"]],
        *(["events", files["farm"], "--shape", shape] for shape in ("steady", "ramp", "wave", "turn", "gust")),
        ["field", *farm],
        ["report", *farm, "--output", folder / "report.html"],
        ["import", "farm", files["farm"], files["layout"], "--create"],
        ["import", "lidar", files["lidar"], "--create"],
        ["fleet"],
    ]
    for command in commands:
        yield from (f"json {command[0]} {path}" for path in key_paths(run(*command)))


def settings():
    from workspace.settings import Settings

    for name, value in SETTINGS.items():
        if Settings.from_environment({f"ANEMOSCOPE_{name}": value}) != Settings.from_environment({}):
            yield f"setting ANEMOSCOPE_{name}={value}"


def components_in(node):
    """Every Dash component of a layout that has been turned into JSON."""
    if isinstance(node, dict) and "props" in node:
        yield node
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from components_in(child)


def page_parameters(server):
    import dash
    from plotly.io.json import to_json_plotly

    for page in dash.page_registry.values():
        path = page["path"]
        yield f"page {path}"
        with server.test_request_context(path):
            layout = page["layout"](site="lidar", **{"from": "2001-02-03", "to": "2099-04-05"})
        text = to_json_plotly(layout)
        # The links to the other pages carry on what this one took from its address.
        for parameter in ("site=lidar", "from=2001-02-03", "to=2099-04-05"):
            if parameter in text:
                yield f"page {path} takes {parameter.partition('=')[0]}"
        for component in components_in(json.loads(text)):
            identity = component["props"].get("id")
            if isinstance(identity, dict) and {"parameters", "name"} <= identity.keys():
                yield f"page {path} takes {identity['name']}"
            if component["type"] == "TabsTab":
                yield f"page {path} takes tab={component['props']['value']}"


def series_viewer_parameters(server):
    """The data page draws its series viewer later, so its layout does not show this parameter."""
    client = server.test_client()
    callbacks = client.get("/_dash-dependencies").json
    (drawing,) = (each for each in callbacks if each["output"].startswith("..record-tab.children"))
    query = {"site": "farm", "channels": "T03 direction"}

    def with_value(dependency):
        identity = json.loads(dependency["id"]) if dependency["id"].startswith("{") else dependency["id"]
        value = query if isinstance(identity, dict) else "ready" if identity == "record-ready" else None
        return {"id": identity, "property": dependency["property"], "value": value}

    outputs = (output.split(".") for output in drawing["output"].strip(".").split("..."))
    request = {
        "output": drawing["output"],
        "outputs": [{"id": identity, "property": name} for identity, name in outputs],
        "inputs": [with_value(each) for each in drawing["inputs"]],
        "state": [with_value(each) for each in drawing["state"]],
        "changedPropIds": [],
    }
    for component in components_in(client.post("/_dash-update-component", json=request).json):
        if component["props"].get("value") == [query["channels"]]:
            yield "page /data takes channels"


def downloads(server, files):
    """Asks for each, so a line also says that its parameters are heeded."""
    client = server.test_client()
    event = run("events", files["farm"])["events"][0]["start"]
    addresses = [
        "/download/health/corrected.csv?site=farm",
        "/download/field/repaired.csv?site=farm",
        "/download/field/repaired.csv?site=farm&turbine=T02",
        "/download/events/event.csv?site=farm&start={event}",
        "/download/profiles/compact-profiles.zip?site=lidar&clusters=3",
        "/download/report.html?site=farm&events.shape=turn",
        "/download/report.xlsx?site=farm",
        "/download/report.html?site=farm&events.shape=unheard-of",
        "/healthz",
    ]
    for address in addresses:
        response = client.get(address.format(event=event))
        yield f"get {address} answers {response.status_code}"
        if response.mimetype == "text/csv":
            columns = response.data.decode("utf-8-sig").splitlines()[0].split(",")
            yield from (f"get {address} has the column {name}" for name in columns)


def web(files):
    from flask import Flask

    from app import server

    if isinstance(server, Flask):
        yield "entry app:server"
    for rule in server.url_map.iter_rules():
        if not rule.rule.startswith(("/_", "/<path", "/assets")):  # Dash's own.
            yield from (f"route {method} {rule.rule}" for method in rule.methods - {"HEAD", "OPTIONS"})
    yield from downloads(server, files)
    yield from series_viewer_parameters(server)
    yield from page_parameters(server)


def entry_points():
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
    yield from (f"entry {name} = {target}" for name, target in scripts.items())
    yield from arguments("cli.main", cli.main)


def write_simulated_files(folder):
    farm = simulate_farm(4, 3000)
    roof = simulate_roof(1, 1, measured_days=90)
    records = {
        "farm": with_fault(farm.measurements, "T02", "direction_offset", 30, start=farm.measurements.time[1500]),
        "farm reference": farm.reference[0].measurements,
        "lidar": simulate_lidar(10).measurements,
        "roof": roof.measurements,
        "roof reference": roof.reference[0].measurements,
    }
    files = {name: folder / f"{name}.parquet" for name in records}
    for name, measurements in records.items():
        measurements.values.to_parquet(files[name])
    files["layout"] = folder / "layout.csv"
    positions = (f"{each.name},{each.x_m:.0f},{each.y_m:.0f}\n" for each in farm.layout.positions)
    files["layout"].write_text("turbine,x,y\n" + "".join(positions))
    return files


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.update(ANEMOSCOPE_DATA_DIR=str(folder / "store"), ANEMOSCOPE_DEMO="0")
        files = write_simulated_files(folder)
        lines = {
            *entry_points(),
            *python_names(),
            *result_attributes(files),
            *flags(),
            *json_keys(files, folder),
            *settings(),
            *web(files),
        }
    sys.stdout.buffer.write("".join(f"{line}\n" for line in sorted(lines)).encode())


if __name__ == "__main__":
    main()
