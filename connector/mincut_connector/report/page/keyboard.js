// Long lists are one stop for the Tab key, and the arrow keys move within them.

function keepOneTabStop(items, stop) {
  items.attr("tabindex", (_, place, all) => (all[place] === stop ? 0 : -1));
}

function moveByArrowKeys(container, selector) {
  container
    .on("focusin", (event) => keepOneTabStop(container.selectAll(selector), event.target))
    .on("keydown.arrows", (event) => {
      const items = container.selectAll(selector).nodes();
      const at = items.indexOf(event.target);
      const wanted = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: items.length - 1 }[event.key];
      if (wanted === undefined) return;
      event.preventDefault();
      items[wanted]?.focus();
    });
}

/** Make a table's rows pickable by pointer and keyboard. */
function makeRowsPickable(body, onPick) {
  const rows = body.selectAll("tr");
  keepOneTabStop(rows, rows.node());
  moveByArrowKeys(body, "tr");
  rows
    .on("click", (_, item) => onPick(item))
    .on("keydown", (event, item) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      onPick(item);
    });
}

/** A button that is disabled loses the focus, so it is only marked as such. */
function setAvailable(selector, isAvailable) {
  d3.select(selector).attr("aria-disabled", !isAvailable);
}
