"""Drives the viewer in headless Chromium. Usage: drive_viewer.py CASE FILE.html [CASE FILE.html]..."""

import itertools
import json
import math
import pathlib
import re
import shutil
import subprocess
import sys

from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import Select, WebDriverWait

options = webdriver.ChromeOptions()
for flag in ("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--window-size=1400,900",
             "--disable-background-networking"):
    options.add_argument(flag)
options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def one(selector):
    return browser.find_element("css selector", selector)


def every(selector, attribute):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.getAttribute(arguments[1]))"
    return browser.execute_script(script, selector, attribute)


def press(*keys):
    ActionChains(browser).send_keys(*keys).perform()


def point_at(element, right=0):
    return ActionChains(browser, duration=0).move_to_element_with_offset(element, right, 0)


def beside(page, suffix):
    return json.loads(page.with_suffix(suffix).read_text(encoding="utf-8"))


def resize(width, height=800):
    """Anything under 500 px is a phone."""
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                            {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500})
    browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": width < 500})
    browser.refresh()


def go(position):
    browser.execute_script("slider.value = arguments[0]; slider.dispatchEvent(new Event('input'))", position)


def position():
    return int(one("#slider").get_property("value"))


def box_of(selector):
    return browser.execute_script("return document.querySelector(arguments[0]).getBoundingClientRect()", selector)


def middle_of(selector):
    box = box_of(selector)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def is_in_sight(selector):
    """Its middle is on the screen, and neither scrolled away nor covered by another part of the page."""
    return browser.execute_script(
        "const [wanted, found] = [document.querySelector(arguments[0]), document.elementFromPoint(...arguments[1])];"
        "return wanted.contains(found) || Boolean(found && wanted.ownerSVGElement?.contains(found))",
        selector, middle_of(selector))


def view():
    return [float(number) for number in one("#canvas").get_dom_attribute("viewBox").split()]


def link_to(name):
    return browser.find_element("xpath", f"//aside//button[.='{name}']")


def key_of(selector):
    """The names in a key, in order, with the red, green and blue of each."""
    return dict(browser.execute_script(
        "const pen = document.createElement('canvas').getContext('2d', {willReadFrequently: true});"
        "return [...document.querySelector(arguments[0]).children].map(e => {"
        "  pen.fillStyle = getComputedStyle(e.firstChild).backgroundColor; pen.fillRect(0, 0, 1, 1);"
        "  return [e.textContent, [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)]]; })", selector))


def spot_in(fluid):
    """A pixel that lies in the fluid and in no other."""
    return browser.execute_script(
        "const path = [...document.querySelectorAll('.fluid')].find(e => e.dataset.fluid === arguments[0]);"
        "for (let share = 0.5; share < 1; share += 0.01) {"
        "  const at = path.getPointAtLength(share * path.getTotalLength());"
        "  const {x, y} = at.matrixTransform(path.getScreenCTM()), spot = [Math.round(x), Math.round(y)];"
        "  if (document.elementsFromPoint(...spot).find(e => e.matches('.fluid')) === path) return spot; }", fluid)


def touch(*moves):
    """Each move lists where the fingers are. They come down at the first, and lift after the last."""
    for index, fingers in enumerate([*moves, []]):
        kind = "touchEnd" if not fingers else "touchMove" if index else "touchStart"
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)]
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def until(condition):
    WebDriverWait(browser, 60, poll_frequency=0.05).until(lambda _: condition())


def step_through(page):
    steps = beside(page, ".program.json")["steps"]
    for step in steps:
        press(".")
        assert set(every("#layer-control .closed", "data-net")) == set(step["pressurised"])
        assert set(every(".pumping", "data-net")) == set(sum(step.get("cycling", []), []))
        fluids = set(every(".fluid", "data-fluid"))
        assert all(flow["fluid"] in fluids for flow in step.get("flows", [])
                   if "take" in flow and not flow["take"].startswith("ring."))
        assert len(set(every(".fluid", "fill"))) == len(fluids) >= bool(step.get("flows"))
    fills = browser.execute_script("return ['.closed', ':not(.closed, .pumping)'].map("
                                   "s => getComputedStyle(document.querySelector(`[data-net]${s} .valve`)).fill)")
    assert fills == ["rgb(28, 28, 28)", "rgb(255, 255, 255)"]
    return steps


def assay(page):
    start = float(one("#cursor").get_attribute("x"))
    steps = step_through(page)
    assert float(one("#cursor").get_attribute("x")) > start
    point_at(one("#chart svg")).click().perform()
    assert 1 < int(one("#slider").get_property("value")) < len(steps)
    one("#slider").send_keys(Keys.HOME)
    assert not every(".closed", "data-net")
    one("#play").click()
    WebDriverWait(browser, 30).until(lambda _: int(one("#slider").get_property("value")) >= 2)
    one("#play").click()
    assert one("#play").text == "Play"

    ports = beside(page, ".report.json")["ports"]
    port = max(ports, key=lambda each: len(each.get("valves", [])))
    point_at(one(f"[data-port={port['name']}]")).click().perform()
    assert one("#tip").text == f"control {port['name']}"
    assert every(".lit", "data-net") == [port["name"]] and len(every(".lit .valve", "x")) >= len(port["valves"])
    assert all(valve in one("#selection").text for valve in port["valves"])

    press("r")
    point_at(one(f"[data-port={ports[0]['name']}]")).click().perform()
    point_at(one(f"[data-port={port['name']}]")).click().perform()
    distance = abs(complex(*port["at"]) - complex(*ports[0]["at"])) / 1000
    assert abs(float(one("#measured").text.split()[0]) - distance) < 0.15
    press(Keys.ESCAPE)
    whole, scale = view(), one("#scale").text
    press("+++")
    assert one("#scale").text != scale
    press("0")
    assert view() == whole
    point_at(one("#canvas")).click_and_hold().move_by_offset(40, 0).move_by_offset(40, 0).release().perform()
    assert view() != whole
    one("input[name=control]").click()
    assert every("#layer-control", "display") == ["none"]
    assert browser.print_page()


def blends(page):
    """The first mix is named with its shares, and has a colour of its own that the browser understands."""
    steps = beside(page, ".program.json")["steps"]
    press("." * max(n for n, step in enumerate(steps, 1) if step.get("operations", [{}])[0].get("id") == "coloured"))
    fills = dict(browser.execute_script(
        "return [...document.querySelectorAll('.fluid')].map(e => [e.dataset.fluid, getComputedStyle(e).fill])"))
    name, = (name for name in fills if re.fullmatch(r"coloured: [\d.]+% sample, [\d.]+% dye.*", name))
    mixed = fills.pop(name)
    assert mixed not in (*fills.values(), "rgb(0, 0, 0)") and name in one("#legend").text
    # Four parts of blue and one of red.
    one("#dyes").click()
    red, green, blue = bytes.fromhex(dict(zip(every(".fluid", "data-fluid"), every(".fluid", "fill")))[name][1:])
    assert abs(red - 39) + abs(green - 82) + abs(blue - 170) < 6


def netlist(page):
    steps = step_through(page)
    path = steps[1]["flows"][0]["path"]
    Select(one("#from")).select_by_visible_text(path[0])
    Select(one("#to")).select_by_visible_text(path[-1])
    first = next(step for step in steps
                 if any((f["path"][0], f["path"][-1]) == (path[0], path[-1]) for f in step["flows"]))
    assert one("#setting").text == f"Pressurise {', '.join(first['pressurised'])}."
    one("#modules button").click()
    assert all(part in one("#selection").text for part in ("mixer ", " nl", ".mfd:", " um by "))
    assert "passed: design rules" in one("#figures").text


def fluids_at(sites):
    """For each site, the names and colours of the fluids that are drawn in the middle of its box."""
    return browser.execute_script(
        "return arguments[0].map(({box: [l, b, r, t]}) => [...document.querySelectorAll('.fluid')]"
        ".filter(e => e.isPointInFill(new DOMPoint((l + r) / 2, -(b + t) / 2)))"
        ".map(e => [e.dataset.fluid, getComputedStyle(e).fill]))", sites)


def lanes(page):
    """No lane ever shows the sample or a result of another, and each shows its own in a colour of its own."""
    sites = beside(page, ".report.json")["sites"]
    rings = [site for site in sites if site["name"] == site["module"]]
    lane_of = {ring["name"]: str(number) for number, ring in enumerate(rings, 1)}
    seen, texts = {}, []
    for _ in beside(page, ".program.json")["steps"]:
        press(".")
        key, text, is_cut = browser.execute_script(
            "return [legend.textContent, action.textContent, legend.scrollHeight > legend.clientHeight]")
        assert not is_cut, key
        texts.append(text)
        for site, fluids in zip(sites, fluids_at(sites)):
            for name, colour in fluids:
                assert set(re.findall(r"\[(\d+)\]", name)) <= {lane_of[site["module"]]} and name in key, (site, name)
                seen[name.partition(":")[0]] = colour
    assert len({seen[f"lit[{lane}]"] for lane in lane_of.values()}) == len(rings) == 3
    assert all(f"eluted[{lane}]" in seen for lane in lane_of.values())
    assert not any("[1]" in text for text in texts) and any("from sample[1..3]" in text for text in texts), texts


def pick(start, end):
    Select(one("#from")).select_by_visible_text(start)
    Select(one("#to")).select_by_visible_text(end)


def bank(page):
    """Lanes of a netlist that flow together each hold the fluid of their own inlet."""
    pick("feed[2]", "waste")
    wells = sorted((site for site in beside(page, ".report.json")["sites"] if "well" in site["name"]),
                   key=lambda site: site["name"])
    assert [[name for name, _ in each] for each in fluids_at(wells)] == [["feed[1]"], ["feed[2]"], ["feed[3]"]]
    assert "several fluids together" in one("#legend").text


def controls(page):
    """The picture agrees with every control, whatever is picked and however the page is reached."""
    def agree():
        for box in browser.find_elements("css selector", "#layers input"):
            assert box.is_selected() == (every(f"#layer-{box.get_attribute('name')}", "display") != ["none"])
        assert (one("#slider").get_property("value") != "0") == bool(every(".fluid", "d"))
        start, end = (Select(one(menu)).first_selected_option.text for menu in ("#from", "#to"))
        if "\u2026" not in (start, end) and "no path" not in one("#paths").text:
            assert start in every(".fluid", "data-fluid") and "Pressurise" in one("#paths").text

    pick("lone", "spare")
    assert every(".fluid", "data-fluid") == ["lone"]
    pick("lone", "waste")
    assert "no path" in one("#paths").text and not every(".fluid", "d") and not every(".closed", "data-net")
    pick("lone", "spare")
    pick("\u2026", "spare")
    assert not every(".fluid", "d")
    pick("lone", "spare")
    one("#back").click()
    assert one("#from").get_property("value") == one("#to").get_property("value") == one("#paths").text == ""

    def go_back():
        # A page with this listener is loaded anew, and not kept alive.
        browser.execute_script("addEventListener('unload', () => {})")
        browser.get("about:blank")
        browser.back()

    for leave in (go_back, browser.refresh):
        pick("lone", "spare")
        one("input[name=control]").click()
        agree()
        leave()
        agree()


def circuit(page):
    """A control inlet lights its own line and valves, from the picture and from its link. Any port lights up."""
    ports = {port["name"]: port["layer"] for port in beside(page, ".report.json")["ports"]}
    valves = set()
    for button in browser.find_elements("css selector", "#ports button"):
        name = button.text
        for click in (button.click, point_at(one(f"[data-port='{name}']")).click().perform):
            press(Keys.ESCAPE)
            assert not every(".lit, .chosen", "class")
            click()
            assert every(".chosen", "data-port") == [name]
            assert every(".lit", "data-net") == [name] * (ports[name] == "control")
        if ports.pop(name) == "control":
            valves |= set(zip(every(".lit .valve", "x"), every(".lit .valve", "y")))
            assert one(".lit .outline").value_of_css_property("fill") == "rgb(178, 23, 155)"
            assert "fork" in one("#selection").text
    assert not ports and len(valves) == 2


def boxes(page):
    """Among black boxes, a box lights the control channel that ends at it, with its valve."""
    lit = []
    for button in browser.find_elements("css selector", "#modules button"):
        button.click()
        lit += every(".lit .valve", "x")
    assert lit and sorted(lit) == sorted(every(".valve", "x"))


def core(page):
    """A multiplexer's core lights all the channels that it feeds."""
    point_at(one("[data-port=core]")).click().perform()
    channels = beside(page, ".report.json")["multiplexer"]["channels"]
    assert every(".lit", "data-net") == [each["name"] for each in channels if "line" not in each]


def multiplexed(page):
    """Each step shows the state of the control channels, and a select line lights its own valves."""
    step_through(page)
    line = "sel1"
    link_to(line).click()
    assert every(".lit", "data-net") == [line] and every(".lit .valve", "x")
    assert f"select line {line}" in one("#selection").text
    one("input[name=select]").click()
    assert every("#layer-select", "display") == ["none"]


def program(page):
    """A circuit plays its program: each flow wets its own way, and the valves follow."""
    def state():
        press(".")
        wet = browser.execute_script(
            "return scene.parts.filter(({name, box}) => box && name.startsWith('well')"
            "  && [...document.querySelectorAll('.fluid')].some(e => e.isPointInFill("
            "    new DOMPoint(box[0] + box[2] / 2, box[1] + box[3] / 2)))).map(part => part.name)")
        return one("#action").text, every(".fluid", "data-fluid"), wet, every(".closed", "data-net")

    assert one("#clock").text == "3 steps" and not one("#dyes").is_displayed()
    assert state() == ("feed: flow medium -> well[1] -> waste", ["medium"], ["well[1]"], ["c[2]"])
    assert state() == ("feed: flow medium -> well[2] -> waste", ["medium"], ["well[2]"], ["c[1]"])
    assert state()[1:] == ([], [], ["c[1]", "c[2]"])
    assert one("#clock").text == "3 of 3, at 3 min for 1 h 30 min"


def readable(page):
    """At any width, no step's text or key is cut, the buttons keep their places, and the chart can be read."""
    for width in (1280, 900, 390):
        resize(width)
        steps = browser.execute_script("""
            return Array.from({length: Number(slider.max) + 1}, (_, position) => {
              slider.value = position;
              slider.dispatchEvent(new Event("input"));
              const [frame, line] = [chart, cursor].map(e => e.getBoundingClientRect());
              return {
                text: action.textContent, clock: clock.textContent,
                cut: [action, legend, clock, document.documentElement].some(e => e.scrollWidth > e.clientWidth)
                  || [action, legend].some(e => e.scrollHeight > e.clientHeight),
                cursor: frame.left <= line.left && line.right <= frame.right,
                boxes: [...transport.children].map(e => e.getBoundingClientRect().toJSON())};
            })""")
        for step in steps:
            assert not step["cut"] and step["cursor"] and step["boxes"] == steps[0]["boxes"], (width, step)
        for a, b in itertools.combinations(steps[0]["boxes"], 2):
            assert a["right"] <= b["left"] or a["bottom"] <= b["top"], (width, a, b)
        assert any("at 95 C" in step["text"] for step in steps)
        assert re.fullmatch(r"\d+ of \d+, at \d+ min( \d+ s)? for 2 s", steps[-1]["clock"])
        assert browser.execute_script(
            "return Math.min(...[...chart.querySelectorAll('text')].map("
            "e => parseFloat(getComputedStyle(e).fontSize) * e.getScreenCTM().a))") > 8.9
    key = key_of("#chart-key")
    assert math.dist(key["60 C"], key["95 C"]) > 100 and "heat" not in key and "detect" in key
    fills = [set(browser.execute_script(
        "return [...chart.querySelectorAll('title')].filter(e => e.textContent.includes(arguments[0]))"
        ".map(e => getComputedStyle(e.parentElement).fill)", f"at {degrees} C")) for degrees in (60, 95)]
    assert len(fills[0]) == len(fills[1]) == 1 and fills[0] != fills[1]


def reading(page):
    """The mix that is read leads the key, is unlike its inputs, and is named under the pointer."""
    resize(1280)
    go(one("#slider").get_attribute("max"))
    assert one("#action").text.startswith("detect")
    (name, colour), *others = key_of("#legend").items()
    assert name.startswith("second: ") and is_in_sight("#legend span"), name
    assert all(math.dist(colour, other) > 80 for each, other in others if not each[0].isdigit()), (colour, others)
    x, y = spot_in(name)
    browser.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": "mouseMoved", "x": x, "y": y})
    until(lambda: name in one("#tip").text)
    go(1)
    assert name not in one("#tip").text


def phone(page):
    """Two fingers zoom about their middle, one pans, and a tap is answered on the screen."""
    resize(390)
    (x, y), before = middle_of("#canvas"), view()
    touch(*([(x - gap, y), (x + gap, y)] for gap in (40, 60, 80)))
    until(lambda: math.isclose(view()[2], before[2] / 2, rel_tol=0.02))
    zoomed = view()
    assert abs(zoomed[0] + zoomed[2] / 2 - before[0] - before[2] / 2) < before[2] / 50
    touch([(x, y)], [(x + 39, y)], [(x + 78, y)], [(x + 78, y)])
    until(lambda: math.isclose(zoomed[0] - view()[0], zoomed[2] / 5, rel_tol=0.02))
    assert not every(".chosen", "class")

    browser.refresh()
    assert all(is_in_sight(button) and box_of(button)["height"] >= 40 for button in ("#back", "#play", "#forward"))
    touch([middle_of("#forward")])
    until(lambda: position() == 1)
    touch([middle_of("[data-port=sample]")])
    until(lambda: "inlet sample" in one("#selection").text)
    assert is_in_sight("#selection h2") and is_in_sight("[data-port=sample]") and "sample" in one("#tip").text
    touch([middle_of("#dismiss")])
    until(lambda: not every(".chosen", "class"))
    link_to("waste1").click()
    assert is_in_sight("[data-port=waste1]") and is_in_sight("#selection h2")


def habits(page):
    """Space plays, a picked name comes into view, and the ruler snaps to punches."""
    resize(1280)
    for control in ("#zoom-in", "#dyes", "input[name=control]", "#slider"):
        one(control).click()
        go(1)
        before = view(), every("#dyes", "aria-pressed"), every("#layer-control", "display")
        for label in ("Pause", "Play"):
            press(" ")
            assert one("#play").text == label, control
        assert before == (view(), every("#dyes", "aria-pressed"), every("#layer-control", "display"))
    # Whoever has no mouse still presses a button with it.
    one("#zoom-out").click()
    before = view()
    press(Keys.TAB, " ")
    assert view()[2] < before[2] and one("#play").text == "Play"

    press("+" * 6, Keys.ARROW_UP * 20)
    assert not is_in_sight("[data-port=waste1]")
    link_to("waste1").click()
    assert is_in_sight("[data-port=waste1]")
    press("+" * 3)
    one("input[name=control]").click()  # The layer was switched off above.
    link_to("c1").click()
    assert is_in_sight("[data-net=c1] .valve") and is_in_sight("[data-port=c1]")
    press("0")
    before = view()
    link_to("sample").click()
    assert view() == before

    press("r")
    for name, aside in (("sample", 5), ("waste1", -5)):
        point_at(one(f"[data-port={name}]"), aside).click().perform()
    at = {port["name"]: port["at"] for port in beside(page, ".report.json")["ports"]}
    text = one("#measured").text
    assert abs(float(text.split()[0]) - math.dist(at["sample"], at["waste1"]) / 1000) < 0.006
    assert text.endswith("from sample to waste1")


def quoted(page):
    """Indented JSON starts each component with a lone brace, which would say nothing."""
    for button in browser.find_elements("css selector", "#modules button"):
        button.click()
        assert f'"name": "{button.text}"' in one("#selection code").text


def names(page):
    listed = [button.text for button in browser.find_elements("css selector", "#modules button")]
    assert {"</script><b>", 'a&b"', "<!--<script>"} <= set(listed) and browser.title == "{{scene}}</title><b>"
    one("#modules button").click()
    assert not every("b", "id") and len(every("script", "id")) == 2 and every(".box", "x")


def logic(page):
    for piece in beside(page, ".logic.json")["slices"]:
        press(".")
        assert set(every("[data-net]:not(.closed)", "data-net")) == set(piece["open"])


def failed(page):
    assert "No mask was written" in one("#errors").text and every(".fault", "cx") and not one("#player").is_displayed()
    whole = view()
    one("#errors button").click()
    assert view() != whole
    resize(390)
    one("#errors button").click()
    assert is_in_sight(".fault") and not one("#route").is_displayed()


def watched(page):
    """The page of watched.mfd, which lies beside its folder, follows mfdc --watch."""
    source = page.parent.with_name("watched.mfd")
    text = source.read_text(encoding="utf-8")
    wait = WebDriverWait(browser, 120, ignored_exceptions=[WebDriverException])
    with subprocess.Popen(["mfdc", source, "--watch", "-o", page.parent], stdout=subprocess.PIPE, text=True) as mfdc:
        try:
            next(line for line in mfdc.stdout if line.startswith("watching"))
            browser.refresh()
            source.write_text(text.replace(";", "", 1), encoding="utf-8")
            wait.until(lambda _: "error:" in one("#stale").text)
            source.write_text(text.replace("before", "afterwards"), encoding="utf-8")
            wait.until(lambda _: browser.title == "afterwards" and not one("#stale").is_displayed())
        finally:
            mfdc.terminate()
    browser.get("about:blank")


def plate(page):
    for step in beside(page, ".program.json")["steps"]:
        press(".")
        assert set(every("#layer-control .closed", "data-net")) == set(step["pressurised"])
    assert every(".fluid", "d") and not any("%" in name for name in key_of("#legend"))
    go(0)
    assert not every("[data-well]", "fill")
    Select(one("#colouring")).select_by_visible_text("drug (uM)")
    fills = dict(zip(every("[data-well]", "data-well"), every("[data-well]", "fill")))
    assert len(fills) == 6 and len(set(fills.values())) == 3 and one("#range").text.startswith("From 0 to 15.")
    point_at(one("[data-well]")).perform()
    assert one("#tip").text == "A1, seen[1,1]: 0 of drug (uM)"
    Select(one("#colouring")).select_by_visible_text("enzyme (% of the well)")
    assert len(set(every("[data-well]", "fill"))) == 1


try:
    for case, name in zip(sys.argv[1::2], sys.argv[2::2]):
        file = pathlib.Path(name).resolve()
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": False})
        browser.get(file.as_uri())
        globals()[case](file)
        assert browser.get_log("browser") == [], case
        events = (json.loads(entry["message"])["message"] for entry in browser.get_log("performance"))
        urls = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
        assert file.as_uri() in urls and not any(url.startswith(("http", "ws")) for url in urls), urls
finally:
    browser.quit()
