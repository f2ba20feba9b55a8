"""The pages in Chromium, in every state. REGROUP_SCREENSHOTS may name a folder for pictures."""

import json
import os
import random
import time
from pathlib import Path

from tests.end_to_end.base import DaemonTest
from tests.live.browser import Browser
from tests.support.harness import THRESHOLD_OF_FIVE, fetch, free_port, wait_until

DAY = 86400
NOW = time.time()
LONG_NAME = "payments-and-subscription-billing-platform-for-enterprise-customers"
PEOPLE = ["", "Zoë", "a-long-login-name-without-any-space", "Kenji"]
TITLES = ["Card charged twice on retry", "<img src=x onerror=alert(1)>", "{{>style.css}}",
          "NullPointerException_in_com.example.billing.invoices.RecurringInvoiceScheduler.run"]

# What a reader would call broken, with every fold open.
MEASURE = """(() => {
  const all = (query) => [...document.querySelectorAll(query)];
  all("details").forEach((fold) => fold.open = true);
  const width = document.documentElement.clientWidth;
  const text = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), cut = [];
  for (let node; node = text.nextNode();) {
    const chart = node.parentElement.closest("svg");
    const edge = chart ? chart.getBoundingClientRect() : {left: 0, right: width};
    for (const number of node.data.matchAll(/\\d[\\d,.]*\\d|\\d/g)) {
      const range = new Range();
      range.setStart(node, number.index);
      range.setEnd(node, number.index + number[0].length);
      const box = range.getBoundingClientRect();
      if (range.getClientRects().length > 1 || box.left < edge.left || box.right > edge.right + 1)
        cut.push(node.data);
    }
  }
  const labels = all("svg.chart text").map((label) => label.getBoundingClientRect().height);
  return {
    overflow: document.documentElement.scrollWidth - width, cut,
    tiny_labels: labels.filter((height) => height > 0 && height < 11).length,
    styled: getComputedStyle(document.body).maxWidth != "none",
    foreign: all("img, script").length + performance.getEntriesByType("resource").length,
  };
})()"""
FINE = {"overflow": 0, "cut": [], "tiny_labels": 0, "styled": True, "foreign": 0}


def stamp(days_ago):
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(NOW - days_ago * DAY))


def faults(first_day, last_day, count, lasting=1.0):
    """Each as the days ago on which it was opened and closed."""
    luck = random.Random(count)
    opened = sorted((luck.uniform(last_day, first_day) for _ in range(count)), reverse=True)
    return [(day, -1 if luck.random() < lasting else day - luck.expovariate(0.2)) for day in opened]


class Pages(DaemonTest):
    def load(self, project, lives, today=0):
        rows = ["kind,id,at,closed_at,title,priority,assignee,url"] + [
            f"fault,BILL-{number},{stamp(opened)},{stamp(closed) if closed >= today else ''},"
            f"{TITLES[number % 4]},{'blocker' if number % 23 == 3 else 'major'},"
            f"{PEOPLE[number % 7 % 4]},https://tracker.example.org/{number}"
            for number, (opened, closed) in enumerate(lives) if opened >= today]
        rows += [f"release,{day},{stamp(day)},,,,," for day in range(int(lives[0][0]), today, -3)
                 if day >= lives[-1][0]]
        (self.site.path / "in.csv").write_text("\n".join(rows))
        self.on_day(today, "import", project, "in.csv")

    def on_day(self, days_ago, *words):
        done = self.site.run(*words, wrapper=[
            "faketime", "-m", "--exclude-monotonic", "-f", f"-{days_ago}d"])
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def serve(self, projects):
        address = f"127.0.0.1:{free_port()}"
        self.url = "http://" + address
        self.configure(listen=address, public_url=self.url, answer_links=True, projects=projects)

    def look(self, browser, name, url):
        for width in (360, 1280):
            browser.resize(width, dark=width > 360 and len(name) % 2 == 0)
            browser.visit(url)
            if folder := os.environ.get("REGROUP_SCREENSHOTS"):
                browser.screenshot(Path(folder, f"{name}-{width}.png"))
            self.assertEqual(browser.evaluate(MEASURE), FINE, f"{name} at {width} px")
            if folder:
                browser.screenshot(Path(folder, f"{name}-{width}-open.png"))
        return browser.text_of("body")

    def play_a_year_of_calls(self):
        lives = faults(700, 0, 700, lasting=0.4)
        for today in range(364, 0, -14):
            self.load("veteran", lives, today)
            self.on_day(today, "run", "--once")
            if json.loads(self.on_day(today, "status", "veteran", "--json"))["episode"]:
                self.on_day(today, "ack", "veteran", "--by", "Kenji")
                lives = [(opened, today - 2 if closed < today <= opened < 364 and number % 12
                          else closed) for number, (opened, closed) in enumerate(lives)]
                self.load("veteran", lives, today - 2)
                self.on_day(today - 2, "run", "--once")
        self.load("veteran", lives)

    def test_every_state_fits_a_phone_and_a_desk(self):
        five = {**THRESHOLD_OF_FIVE, "start": stamp(30)}
        projects = {"veteran": {"team_size": 10, "start": stamp(364)}}
        self.serve(projects)
        self.play_a_year_of_calls()
        projects |= {
            "called": five, "snoozed": five, "taken": five, "standing": {"team_size": 10},
            "planned": {"team_size": 8, "start": stamp(12), "modules": 60, "weights": "standard"},
            "empty": five, "old": {"team_size": 10, "start": stamp(1)},
            LONG_NAME: {"team_size": 10, "start": stamp(9 * 365)},
            "failing": {**five, "sources": [{"type": "file", "path": "missing.csv"}]}}
        self.serve(projects)
        for name in ("called", "snoozed", "taken"):
            self.load(name, faults(200, 1, 60))
        self.load("standing", faults(900, 0, 10908))
        self.load("planned", faults(300, 0, 200, lasting=0.5))
        self.load("old", faults(2500, 1800, 300, lasting=0.3))
        self.load(LONG_NAME, faults(9 * 365, 0, 1500, lasting=0.4))
        self.site.json("snooze", "snoozed", "--for", "1w", "--by", "Zoë")
        self.site.json("ack", "taken", "--by", "Kenji", "--note", "Wednesday and Thursday")
        lives = faults(200, 1, 60)
        self.load("taken", [*lives[:-3], *((day, 0) for day, _ in lives[-3:]), (0, -1)])
        self.site.start()
        expected = {"called": "Nobody has answered", "snoozed": "The call is snoozed until",
                    "taken": "Wednesday and Thursday", "standing": "A standing backlog",
                    "planned": "with the last planned release in view", "empty": "has no source",
                    "old": "lies before the start", "failing": "missing.csv",
                    "veteran": "Did it help?", LONG_NAME: "The call's list"}
        with Browser(self.site.path / "browser") as browser:
            for name, text in expected.items():
                url = f"{self.url}/projects/{name}"
                wait_until(lambda: "being worked out" not in fetch(url)[1])
                self.assertIn(text, self.look(browser, name[:8], url))
            overview = self.look(browser, "overview", self.url)
            self.assertIn("10,908", overview)
            order = [overview.index(f"\n{name} ") for name in
                     ("called", "failing", "standing", "empty", "taken", "snoozed", "old")]
            self.assertEqual(order, sorted(order))
            browser.resize(60)
            self.assertNotEqual(browser.evaluate(MEASURE)["cut"], [], "the check sees nothing")
            self.assertIn("cut short", self.look(browser, "bad-link", self.url + "/answer/rg_12"))
            self.assertIn("no such page", self.look(browser, "no-page", self.url + "/projects/x"))

    def test_a_call_is_answered_on_a_phone_without_scripts(self):
        self.serve({"app": self.project()})
        self.server.file_bugs(30, "<img src=x> " + "long " * 30)
        self.site.start()
        wait_until(self.server.events)
        link = self.server.messages()[0]["data"]["answer_url"]
        with Browser(self.site.path / "browser") as browser:
            self.assertIn("<img src=x>", self.look(browser, "answer", link))
            browser.resize(360)
            browser.visit(link)
            browser.click("input[value=ack]")
            browser.type("input[name=by]", " ")
            browser.click("button")
            wait_until(lambda: "Give your name" in browser.text_of("body"))
            top = browser.evaluate("document.querySelector('.problem').getBoundingClientRect().top")
            self.assertTrue(0 <= top < 200, f"the error is {top} px below the screen's top")
            browser.type("input[name=by]", "<b>Zoë")
            browser.click("button")
            wait_until(lambda: "<b>Zoë is on it" in browser.text_of("body"))
            self.assertEqual(self.site.status()["state"], "coordinating")
            self.server.close_bugs()
            wait_until(lambda: "clear" in self.server.events())
            ended = self.look(browser, "ended", link)
            self.assertRegex(ended, "(?s)app: this call has ended.*All clear. 30 of 30")
