# SPDX-License-Identifier: GPL-2.0-only
"""A study in a folder of its own, and a browser."""

import csv
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "utils/study"))


class Bench:
    """Runs the driver as the command does, by default on the fake program."""

    def __init__(self, folder):
        self.folder = folder
        self.program = Path(__file__).with_name("fake_program.py")
        self.log = folder / "log"
        self.hold = folder / "log.hold"
        self.environment = os.environ | {"PYTHONPATH": str(ROOT / "utils/study"),
                                         "FAKE_LOG": str(self.log)}
        self.processes = []

    def write(self, text):
        (self.folder / "study.toml").write_text(text)

    def start(self, *arguments, out="out", **keywords):
        self.processes.append(subprocess.Popen(
            [sys.executable, "-m", "minmax_study", f"--program={self.program}", "study.toml",
             f"--out={out}", *arguments], cwd=self.folder, env=self.environment, text=True,
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **keywords))
        return self.processes[-1]

    @staticmethod
    def finish(process, status=0):
        errors = process.communicate(timeout=120)[1]
        assert process.returncode == status and "Traceback" not in errors, errors
        return errors

    def run(self, *arguments, status=0, **keywords):
        return self.finish(self.start(*arguments, **keywords), status)

    def started(self):
        """The fake program's runs so far."""
        lines = self.log.read_text().split("\n")[:-1] if self.log.exists() else []
        return [json.loads(line) for line in lines]

    def table(self, name="results.csv"):
        with open(self.folder / "out" / name, newline="") as file:
            return list(csv.DictReader(file))

    @staticmethod
    def wait_until(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.005)


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path)
    yield bench
    for process in bench.processes:
        process.kill()
        process.wait()


@pytest.fixture(scope="session")
def program():
    return Path(os.environ.get("MINMAX_TREE", ROOT / "build/minmax-tree")).absolute()


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def open(self, path):
        self.driver.get_log("performance")
        self.address = path.as_uri()
        self.driver.get(self.address)

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def evaluate(self, expression):
        """Evaluate once the page has painted what it was asked to."""
        return self.driver.execute_async_script(
            f"requestAnimationFrame(() => setTimeout(() => arguments[0]({expression})))")

    def complaints(self):
        """Whatever reached the console, and each request for anything but the page itself."""
        events = [json.loads(entry["message"])["message"]
                  for entry in self.driver.get_log("performance")]
        requests = [event["params"]["request"]["url"] for event in events
                    if event["method"] == "Network.requestWillBeSent"]
        assert self.address in requests
        others = [url for url in requests[requests.index(self.address) + 1:]
                  if not url.startswith("data:")]
        return others + self.driver.get_log("browser")


@pytest.fixture(scope="session")
def browser():
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "window-size=1200,900"]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    yield Browser(driver)
    driver.quit()
