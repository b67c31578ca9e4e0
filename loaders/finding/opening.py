"""Opening a plant's tables, finding their columns, and telling its form."""

from loaders.base.names import shown
from loaders.base.notices import Notice
from loaders.base.problems import InputError, Problem
from loaders.finding.contents import REQUIRED, Choice, Contents
from loaders.model.settings import Settings
from loaders.model.source import Source, Workspace
from loaders.naming.headers import Layout, Sources, arrange
from loaders.schema import JOB_FORM, ORDER_FORM, TABLES, Form, Table


def open_tables(space: Workspace, contents: Contents, settings: Settings) -> tuple[Sources, Form]:
    """Opens every table and finds its columns. Returns the sources with their layouts, and the plant's form.

    InputError is raised only after all tables are tried, so that it has the problems of them all.
    """
    sources = {}
    problems = []
    failed = set()
    for name in [name for name in TABLES if name in contents.tables]:
        choice = contents.tables[name][0]
        known_problems = len(space.problems)
        known_warnings = len(space.warnings)
        try:
            if opened := _open(space, contents, TABLES[name], settings):
                sources[name] = opened
        except InputError as error:
            if _may_be_own(contents, TABLES[name], choice, settings):
                del space.problems[known_problems:]
                del space.warnings[known_warnings:]
                leave_unused(space, name, choice, error.problems[0])
            else:
                problems += error.problems
                failed.add(name)
    form = _form(space, contents, sources, failed, problems)
    if problems:
        raise InputError(problems)
    for name in [name for name in sources if TABLES[name].since > 1 and TABLES[name].form not in (None, form)]:
        source, _ = sources.pop(name)
        if has_rows(space, source):
            space.warn(f"own-table:{name}", f"{source.origin.name} is not used, as this plant is given as {form}.")
    return sources, form


def leave_unused(space: Workspace, table: str, choice: Choice, cause: Problem) -> None:
    """Warns that the chosen file is not used as the table, and gives `cause` as the reason."""
    row = f"In row {cause.row}: " if cause.row else ""
    space.warn(f"own-table:{table}", f"{choice.entry.name} is not used as the table {table}. {row}{cause.message}")


def guessed_tables(contents: Contents, sources: Sources) -> list[str]:
    """Returns the one warning that says which files were taken for which tables by their usual names, if any."""
    choices = {name: contents.tables[name][0] for name in sources}
    read = [f"{shown(choice.entry.address)} as {name}" for name, choice in choices.items() if choice.is_guess]
    remedy = "To confirm or change that, name them under [tables] in plant.toml; `engine init` does."
    return [Notice("read-as:tables", f"Read {'; '.join(read)}. {remedy}")] if read else []


def empty_queries(contents: Contents, sources: Sources) -> list[str]:
    """Returns a warning for each query that gives no rows.

    A slip in a condition would otherwise pass for a plant with no stock, or no bill of materials.
    """
    return [
        Notice(f"empty-query:{name}", f"{entry.name} gives no rows. If it should give some, check its conditions.")
        for name, entry in contents.queries.items()
        if name in sources and not sources[name][0].origin.row_count
    ]


def _open(space: Workspace, contents: Contents, table: Table, settings: Settings) -> tuple[Source, Layout] | None:
    """Returns the source and the layout of the entry that was chosen for the table.

    An empty entry gives a warning and None. Raises InputError if the plant needs that entry, or if two entries hold the
    table.
    """
    entry, *others = (choice.entry for choice in contents.tables[table.name])
    if others:
        raise InputError(f"{entry.name} and {others[0].name} both hold the table {table.name}. Keep one.")
    if entry.read and (source := entry.read(table, settings)):
        source.is_stored = contents.is_plan
        source.origin.is_head = contents.head is not None and bool(source.origin.parquet) and table.form == "jobs"
        return source, arrange(source, settings, space.warnings)
    other_forms_table = "jobs" if table.form == "orders" else "orders"
    has_other_form = table.form is not None and other_forms_table in contents.tables
    if contents.is_required(table.name) and not has_other_form:
        raise InputError(Problem("It is empty. Give it a header and at least one row.", entry.name))
    space.warn(f"unused-file:{entry.stem}", f"{entry.name} is empty, and is not used.")
    return None


def _may_be_own(contents: Contents, table: Table, choice: Choice, settings: Settings) -> bool:
    """Returns whether a file that does not fit its table may be another file of the user's, with a like name."""
    if choice.by in ("query", "settings") or settings.headers(table.name) or contents.is_required(table.name):
        return False
    if choice.entry.name in contents.queried:
        return True
    return table.since > 1 or choice.by == "loose name" or (choice.is_guess and contents.is_native)


def _form(space: Workspace, contents: Contents, sources: Sources, failed: set[str], problems: list[Problem]) -> Form:
    """Returns whether the plant is given as jobs or as orders. `failed` has the tables that could not be opened.

    Adds to `problems` if the plant has both forms, or lacks a table that its form requires.
    """
    given = {name for name in sources.keys() | failed if TABLES[name].since == 1}
    if given & set(JOB_FORM) and given & set(ORDER_FORM):  # A template or a plan holds the other form, with no rows.
        filled = failed | {name for name, (source, _) in sources.items() if name in given and has_rows(space, source)}
        given = filled if filled & {*JOB_FORM, *ORDER_FORM} else given - set(ORDER_FORM)
    jobs = [contents.tables[name][0].entry.name for name in JOB_FORM if name in given]
    orders = [contents.tables[name][0].entry.name for name in ORDER_FORM if name in given]
    form: Form = "orders" if orders and (not jobs or "orders" in given) else "jobs"
    if jobs and orders:
        message = (
            f"The plant is given both as jobs ({', '.join(jobs)}) and as orders ({', '.join(orders)}). "
            "Keep one form, and remove the other."
        )
        problems.append(Problem(message, contents.name))
        return form
    for name in REQUIRED[form]:
        if name not in sources and name not in failed:
            other = " A plant may give orders in place of jobs and products." if name == "jobs" and not jobs else ""
            problems.append(Problem(f"The table {name} is missing. {contents.missing(name)}{other}", contents.name))
    return form


def has_rows(space: Workspace, source: Source) -> bool:
    cells = ", ".join(f"cast({each.sql} as varchar)" for each in source.fields)
    return bool(
        space.read(source, lambda rows: f"select 1 from {rows} as raw where trim(concat({cells})) <> '' limit 1")
    )
