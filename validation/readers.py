#!/usr/bin/env python3
"""Runs every Python and R snippet of the docs in the real readers, and reads what the real writers write.

It needs our own Python package (see docs/installing.md), getdist, emcee, h5py, corner, cmdstanpy, arviz, bilby
and pandas, and an Rscript on the PATH that has the package posterior. It exits with 1 if a snippet fails, or if
a reader and relicmc disagree on a mean.
"""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import traceback
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ["getdist", "emcee", "corner", "cmdstanpy", "arviz", "bilby", "pandas"]
RUN = Path("out/lisa-segmented")

# The mean of r, from each variable in which a snippet leaves the example's samples.
MEANS: dict[str, Callable[[Any], float]] = {
    "samples": lambda samples: samples.mean("r"),
    "chain": lambda chain: chain[:, 0].mean(),
    "draws": lambda draws: float(draws.posterior["r"].mean()),
}
R_MEAN = '\nif (exists("draws")) cat("\\nmean", format(mean(posterior::extract_variable(draws, "r")), digits = 15))\n'

Check = tuple[str, Callable[[], None]]


def call(*command: str, codes: tuple[int, ...] = (0,)) -> str:
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode in codes, f"exit code {done.returncode}: {done.stderr[-2000:]}"
    return done.stdout


def parameters(folder: Path) -> dict[str, Any]:
    return json.loads((folder / "summary.json").read_text())["parameters"]


def require_close(got: float, wanted: float) -> None:
    assert abs(got / wanted - 1) < 1e-6, f"{got} should be {wanted}"


def shell_snippet(code: str) -> None:
    call("sh", "-ec", 'PATH="$0:$PATH"\n' + code, os.getcwd())


def python_snippet(variables: dict[str, Any], code: str) -> None:
    """Runs a block with the variables that its page's earlier blocks have left."""
    for name in MEANS:
        variables.pop(name, None)
    exec(code, variables)
    for name in MEANS.keys() & variables.keys() if str(RUN) in code else []:
        require_close(MEANS[name](variables[name]), parameters(RUN)["r"]["mean"])


def r_snippet(code: str) -> None:
    Path("snippet.R").write_text(code + R_MEAN)
    printed = call("Rscript", "snippet.R")
    if str(RUN) in code:
        require_close(float(printed.split("\nmean ")[1]), parameters(RUN)["r"]["mean"])


def snippets() -> Iterator[Check]:
    """Each page that has Python or R, in order, with the commands that make its files."""
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        runners: dict[str, Callable[[str], None]] = {
            "sh": shell_snippet, "python": partial(python_snippet, {}), "r": r_snippet}
        text = page.read_text()
        blocks = list(re.finditer(r"```(sh|python|r)\n(.*?)```", text, re.DOTALL))
        for block in blocks if any(block[1] != "sh" for block in blocks) else []:
            line = text.count("\n", 0, block.start()) + 1
            yield f"{page.name}:{line} ({block[1]})", partial(runners[block[1]], block[2])


def prior_both_ways(path: Path) -> None:
    """bilby reads a prior of ours, and writes it again for us."""
    import bilby

    priors = bilby.core.prior.PriorDict(str(path))
    assert list(priors) == re.findall(r"^(\w+) *=", path.read_text(), re.MULTILINE)
    if "r" in priors and "beta" in priors:
        priors["r"].maximum = np.float32(0.5)
        priors.to_file(".", "bilby")
        call("./relicmc", "fisher", "runs/lisa-segmented.yaml", "--set", f"prior={Path('bilby.prior').resolve()}",
             "--out", "out/bilby", "--no-plots")


def summarized(path: str, name: str, mean: float, chains: int) -> None:
    call("./relicmc", "summarize", path, "--out", "out/read", "--force", "--no-plots", codes=(0, 3))
    found = json.loads(Path("out/read/summary.json").read_text())
    assert list(found["parameters"]) == [name], f"the parameters are {list(found['parameters'])}"
    assert found["sampler"]["ensembles"] == chains, f"{found['sampler']['ensembles']} chains"
    require_close(found["parameters"][name]["mean"], mean)


def from_getdist() -> None:
    from getdist import MCSamples

    x = np.random.default_rng(1).uniform(-4, 6, (3000, 1))
    samples = MCSamples(samples=x, weights=np.exp(-((x[:, 0] - 1) ** 2) / 2), names=["a"])
    samples.saveAsText("getdist")
    summarized("getdist", "a", samples.mean("a"), 1)


def from_emcee() -> None:
    """A run that stops long before the steps that it has allocated."""
    import emcee

    backend = emcee.backends.HDFBackend("stopped.h5")
    sampler = emcee.EnsembleSampler(32, 1, lambda x: -((x[0] - 1) ** 2) / 2, backend=backend)
    for _ in zip(range(50), sampler.sample(np.random.default_rng(1).normal(size=(32, 1)), iterations=10**7)):
        pass
    summarized("stopped.h5", "param1", backend.get_chain().mean(), 1)


def from_bilby() -> None:
    import bilby
    import pandas

    a = np.random.default_rng(1).normal(1, 1, 1000)
    result = bilby.core.result.Result(
        label="b", outdir=".", sampler="dynesty", search_parameter_keys=["a"], meta_data={},
        priors=bilby.core.prior.PriorDict({"a": bilby.core.prior.Uniform(-9, 9)}),
        posterior=pandas.DataFrame({"a": a, "twice": 2 * a, "log_likelihood": -a * a}))
    for extension in "json", "hdf5":
        result.save_to_file(extension=extension)
        summarized(f"b_result.{extension}", "a", a.mean(), 1)


def from_stacked_tables() -> None:
    import arviz
    import cmdstanpy

    fit = cmdstanpy.from_csv(str(RUN / "stan_*.csv"))
    table = fit.draws_pd()
    table[[name for name in table if name == "r" or name.endswith("__")]].to_csv("cmdstanpy.csv")
    arviz.from_cmdstanpy(fit).posterior["r"].to_dataframe().to_csv("arviz.csv")
    call("Rscript", "-e", 'x <- read.csv("arviz.csv"); chains <- lapply(split(x$r, x$chain), function(r) list(r = r));'
         'write.csv(as.data.frame(posterior::as_draws_df(posterior::as_draws_list(unname(chains)))), "r.csv")')
    for path in "cmdstanpy.csv", "arviz.csv", "r.csv":
        summarized(path, "r", parameters(RUN)["r"]["mean"], fit.chains)


def checks() -> Iterator[Check]:
    # Some pages read the main example's folder without making it.
    call("./relicmc", "run", "runs/lisa-segmented.yaml")
    yield from snippets()
    call("./relicmc", "init", "starter")
    for path in [*sorted(Path("priors").glob("*.prior")), Path("starter/relic.prior")]:
        yield f"{path} in bilby", partial(prior_both_ways, path)
    for writer in from_getdist, from_emcee, from_bilby, from_stacked_tables:
        yield writer.__name__.replace("_", " "), writer


def main() -> int:
    os.environ["MPLBACKEND"] = "Agg"
    print(", ".join(f"{name} {version(name)}" for name in PACKAGES) + ", posterior",
          call("Rscript", "-e", 'cat(format(packageVersion("posterior")))'))
    failed = 0
    with tempfile.TemporaryDirectory() as work:
        os.chdir(work)
        for name in "runs", "priors":
            Path(name).symlink_to(ROOT / name)
        Path("relicmc").write_text('#!/bin/sh\nexec "$RELICMC" "$@"\n')
        Path("relicmc").chmod(0o755)
        os.environ.setdefault("RELICMC", str(ROOT / "relicmc"))
        for name, check in checks():
            try:
                with contextlib.redirect_stdout(io.StringIO()):
                    check()
                print(f"{name}: ok", flush=True)
            except Exception:
                failed += 1
                print(f"{name}: FAILED\n{traceback.format_exc()}", flush=True)
        os.chdir(ROOT)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
