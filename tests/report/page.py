"""A report open in the browser, handled as a reader would: by pointer and keyboard, and by what is shown."""

from contextlib import contextmanager

# Where the canvas draws a node, or the middle of a link, in the window's pixels.
_SPOT = """({ key, link }) => {
  const map = document.getElementById("map");
  map.scrollIntoView({ block: "nearest" });
  const node = network.nodes.find((node) => node.key === key);
  const course = node ? [node] : network.links[link].course;
  const middle = [course[(course.length - 1) >> 1], course[course.length >> 1]];
  const [x, y] = d3.zoomTransform(map).apply([d3.mean(middle, (at) => at.x), d3.mean(middle, (at) => at.y)]);
  return [x + map.getBoundingClientRect().left, y + map.getBoundingClientRect().top];
}"""
_PAINTED = """(colour) => {
  const map = document.getElementById("map");
  const canvas = map.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return network.nodes.filter((node) => {
    const [x, y] = d3.zoomTransform(map).apply([node.x, node.y]).map(Math.floor);
    const at = 4 * (y * canvas.width + x);
    return d3.rgb(...data.slice(at, at + 3)).formatHex() === colour;
  }).map((node) => node.key);
}"""
_COLOUR_AT = """([x, y]) => {
  const map = document.getElementById("map");
  const { left, top } = map.getBoundingClientRect();
  const { data } = map.querySelector("canvas").getContext("2d").getImageData(x - left, y - top, 1, 1);
  return d3.rgb(...data.slice(0, 3)).formatHex();
}"""
# The names on the canvas, overheard while it is painted again.
_WRITTEN = """() => {
  const pen = document.querySelector("#map canvas").getContext("2d");
  const names = new Set();
  pen.fillText = (name) => names.add(name);
  document.getElementById("zoom-fit").click();
  delete pen.fillText;
  return [...names];
}"""
_INK = """() => {
  const canvas = document.querySelector("#map canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const ink = { links: 0, nodes: 0 };
  for (let at = 0; at < data.length; at += 4) {
    const isGrey = d3.max(data.slice(at, at + 3)) - d3.min(data.slice(at, at + 3)) < 50;
    ink[isGrey ? "links" : "nodes"] += data[at + 3];
  }
  return ink;
}"""
SEA, LAND = "#e6eff6", "#fdfdfb"
LOSES, GAINS = "#d55e00", "#0072b2"


class Report:
    def __init__(self, page):
        self.page = page

    def click_node(self, key, shift=False):
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*self.spot(key=str(key)))
        if shift:
            self.page.keyboard.up("Shift")

    def click_link(self, number):
        self.page.mouse.click(*self.spot(link=int(number)))

    def ask_risks(self):
        self.page.click("#panel button:text-is('What it depends on')")

    def spot(self, **target):
        return self.page.evaluate(_SPOT, target)

    def search(self, text):
        self.page.fill("#search", str(text))
        self.page.keyboard.press("Enter")

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def text(self, selector):
        return " ".join(self.texts(selector))

    def listed(self):
        return sorted(self.texts("#panel li .name"))

    def values(self):
        """What the panel says of each node or link that it lists."""
        return dict(zip(self.texts("#panel li .name"), self.texts("#panel li .number"), strict=True))

    def painted(self, colour):
        """The keys of the nodes that have this colour on the canvas."""
        return sorted(self.page.evaluate(_PAINTED, colour))

    def colour_at(self, x, y):
        return self.page.evaluate(_COLOUR_AT, [x, y])

    def written(self):
        return self.page.evaluate(_WRITTEN)

    def ink(self):
        """How much of the canvas shows the links' greys, and how much the nodes' colours."""
        return self.page.evaluate(_INK)

    def zoom(self):
        return self.page.evaluate("d3.zoomTransform(document.getElementById('map')).k")

    def is_on_screen(self, selector):
        box, size = self.page.locator(selector).first.bounding_box(), self.page.viewport_size
        return all(
            -1 <= box[start] <= box[start] + box[length] <= size[length] + 1
            for start, length in (("x", "width"), ("y", "height"))
        )

    def has_focus(self, selector):
        return self.page.evaluate("(selector) => document.activeElement.matches(selector)", selector)

    def sort_by(self, title):
        self.page.click(f"#links th button:text-is('{title}')")

    def rows(self):
        cells = "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
        return self.page.locator("#links tbody tr").evaluate_all(cells)


@contextmanager
def opened(browser, path, width=1280, touch=False):
    """Fails if the page asks for anything but itself, breaks its own security policy, or has an error."""
    with browser.new_context(viewport={"width": width, "height": 860}, has_touch=touch) as context:
        page = context.new_page()
        requests, faults = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(path.as_uri())
        assert faults == []
        yield Report(page)
        assert ({url.partition("#")[0] for url in requests}, faults) == ({path.as_uri()}, [])
