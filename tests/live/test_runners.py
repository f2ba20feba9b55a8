"""Real test runners write the reports, over a red build and a green one."""

import csv
import os
import subprocess
from pathlib import Path

from tests.support.harness import THRESHOLD_OF_FIVE, SiteTest


class Runners(SiteTest):
    def install(self, what):
        done = subprocess.run([Path(__file__).parent / "runners/install", what], text=True,
                              stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode:
            self.skipTest(f"the runner cannot be installed: {done.stderr[-300:]}")
        return Path(done.stdout.strip())

    def write(self, files):
        for name, text in files.items():
            (self.site.path / name).write_text(text)

    def shell(self, command, **env):
        return subprocess.run(command, shell=True, cwd=self.site.path, env={**os.environ, **env},
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def prepare(self, command):
        done = self.shell(command)
        self.assertEqual(done.returncode, 0, done.stdout)

    def faults_after(self, command, red):
        done = self.shell(command, RED="1" if red else "")
        self.assertEqual(done.returncode != 0, red, done.stdout)
        polled = self.site.run("run", "--once")
        self.assertEqual(polled.returncode, 0, polled.stderr + done.stdout)
        return list(csv.DictReader(self.site.run("export", "app").stdout.splitlines()))

    def red_then_green(self, command, *failing):
        """Two red builds open a fault for each of `failing`, and a green one fixes them all."""
        self.site.configure(projects={"app": {**THRESHOLD_OF_FIVE, "sources": [
            {"type": "file", "path": "report.xml", "faults": {"one_fault_per": "test"}}]}})
        self.assertEqual(self.faults_after(command, red=True), [])
        titles = [row["title"].replace(f"{self.site.path.resolve()}/", "")
                  for row in self.faults_after(command, red=True) if not row["closed_at"]]
        self.assertCountEqual(titles, [name + " fails" for name in failing])
        self.assertEqual([bool(row["closed_at"]) for row in self.faults_after(command, red=False)],
                         [True] * len(failing))

    def use_npm_packages(self):
        (self.site.path / "node_modules").symlink_to(self.install("npm") / "node_modules")
        self.write({"package.json": "{}"})

    def test_jest(self):
        self.use_npm_packages()
        self.write({
            "pay.test.js": "if (process.env.RED) require('./gone'); test('rounds', () => {});",
            "tax.test.js": """
                test.each([process.env.RED, ''])('row', red => expect(red).toBe(''));
                test.failing('known', () => { throw new Error(); });"""})
        self.red_then_green(
            "JEST_JUNIT_OUTPUT_NAME=report.xml JEST_JUNIT_REPORT_TEST_SUITE_ERRORS=true "
            "node_modules/.bin/jest --runInBand --cacheDirectory=cache --reporters=jest-junit",
            "Test suite failed to run.pay.test.js", "row")

    def test_vitest(self):
        self.use_npm_packages()
        self.write({
            "cart.spec.js": "if (process.env.RED) throw new Error(); it('adds', () => {});",
            "pay.spec.js": """
                describe('pay', () => {
                  beforeAll(() => { if (process.env.RED) throw new Error('no database'); });
                  describe('card', () => { it('rounds', () => {}); });
                });
                it.each([process.env.RED, ''])('row', red => expect(red).toBe(''));
                it.fails('known', () => { throw new Error(); });"""})
        self.red_then_green(
            "node_modules/.bin/vitest run --globals --no-cache --reporter=junit "
            "--outputFile=report.xml", "cart.spec.js", "pay.spec.js.pay", "pay.spec.js.row")

    def test_node(self):
        self.install("node")
        start = """import {test} from 'node:test';
                   const check = () => { if (process.env.RED) throw new Error(); };"""
        self.write({
            "cart.test.mjs": start + "check(); test('adds', () => {});",
            "pay.test.mjs": start + """
                test('pay', t => t.test('card', async card => {
                  await card.test('expired', check);
                  await card.test('expired', () => {});
                }));
                test('known', {todo: true}, () => { throw new Error(); });"""})
        self.red_then_green(
            "node --test --test-reporter=junit --test-reporter-destination=report.xml "
            "cart.test.mjs pay.test.mjs", "test.cart.test.mjs", "test.expired")

    def test_catch2(self):
        self.install("cpp")
        self.write({"shop.cpp": """
            #if __has_include(<catch2/catch.hpp>)
            #define CATCH_CONFIG_MAIN
            #include <catch2/catch.hpp>
            #else
            #include <catch2/catch_test_macros.hpp>
            #endif
            #include <cstdlib>
            TEST_CASE("known", "[!mayfail]") { REQUIRE(1 == 2); }
            TEST_CASE("wrong", "[!shouldfail]") { REQUIRE(1 == 2); }
            TEST_CASE("pay") {
              if (*std::getenv("RED")) FAIL("no database");
              SECTION("card") { SUCCEED(); }
            }"""})
        self.prepare("g++ -o shop shop.cpp $(pkg-config --libs catch2-with-main 2>/dev/null)")
        self.red_then_green("./shop --reporter junit --out report.xml", "shop.global.pay")

    def test_ctest(self):
        self.install("cpp")
        self.write({"CMakeLists.txt": """
            cmake_minimum_required(VERSION 3.21)
            project(shop NONE)
            enable_testing()
            add_test(NAME adds COMMAND true)
            add_test(NAME pay COMMAND ${CMAKE_BINARY_DIR}/pay)
            add_test(NAME slow COMMAND false)
            set_tests_properties(slow PROPERTIES DISABLED ON)
            add_test(NAME gpu COMMAND false)
            set_tests_properties(gpu PROPERTIES SKIP_RETURN_CODE 1)"""})
        self.prepare("cmake -B build")
        self.red_then_green('[ -n "$RED" ] || ln -s /bin/true build/pay; '
                            "ctest --test-dir build --output-junit $PWD/report.xml", "pay")
