// An explorer has a picture for each experiment, and for each control with the others at their start.
for (const box of document.querySelectorAll(".explorer")) {
  const record = JSON.parse(box.querySelector("script").textContent);
  const all = (selector) => [...box.querySelectorAll(selector)];
  const [rows, experiments] = [all(".control"), all(".experiments button")];
  const [image, source, chooser] = ["img", "source", ".chooser"].map((x) => box.querySelector(x));
  const narrow = (view) => view.narrow ?? view.wide;
  const start = record.controls.map((control) => control.start);

  const show = (view, positions, pressed) => {
    const changes = [];
    record.controls.forEach((control, number) => {
      const label = control.labels[positions[number]];
      const field = rows[number].querySelector("input, select");
      field.value = positions[number];
      if (!control.is_choice) {
        field.setAttribute("aria-valuetext", label);
        rows[number].querySelector("output").value = label;
      }
      if (positions[number] !== control.start) changes.push(`${control.title}: ${label}`);
    });
    experiments.forEach((button) => button.setAttribute("aria-pressed", button === pressed));
    if (source) source.srcset = narrow(view).src;
    image.src = view.wide.src;
    // The picture fades while it is not yet, or cannot be, the one for these controls.
    box.classList.toggle("loading", !image.complete);
    box.classList.toggle("impossible", Boolean(view.impossible));
    const rest = changes.length < rows.length && rows.length > 1 ? " The rest are at their start." : "";
    box.querySelector(".setting").textContent = changes.length ? `${changes.join("; ")}.${rest}` : "";
    box.querySelector(".readout").textContent = view.readout;
    box.querySelector(".message").textContent = view.message;
  };
  const choose = (number) => {
    rows.forEach((row, each) => row.classList.toggle("chosen", each === number));
    if (chooser) chooser.selectedIndex = number;
  };

  image.addEventListener("load", () => box.classList.remove("loading"));
  rows.forEach((row, number) => {
    row.addEventListener("input", (event) => {
      const at = Number(event.target.value);
      show(record.controls[number].views[at], Object.assign([...start], { [number]: at }));
    });
    // Fetched only when the reader reaches for the control, and then all at once.
    const fetchAll = () => {
      const isNarrow = source && matchMedia(source.media).matches;
      row.pictures ??= record.controls[number].views.map((view) =>
        Object.assign(new Image(), { src: (isNarrow ? narrow(view) : view.wide).src }),
      );
    };
    for (const kind of ["pointerenter", "focusin"]) row.addEventListener(kind, fetchAll);
  });
  experiments.forEach((button, number) => {
    button.addEventListener("click", () => {
      const { view, positions } = record.experiments[number];
      show(view, positions, button);
      choose(Math.max(0, positions.findIndex((at, each) => at !== start[each])));
    });
  });
  chooser?.addEventListener("input", () => choose(chooser.selectedIndex));
  box.querySelector(".reset").addEventListener("click", () => show(record.first, start));
  for (const field of all(":disabled")) field.disabled = false;
  show(record.first, start);
}

// An exercise marks its boxes as the notebook marks an answer.
for (const form of document.querySelectorAll("form.exercise")) {
  const { boxes, tolerance, hint } = JSON.parse(form.querySelector("script").textContent);
  const fields = [...form.querySelectorAll("input")];
  const isNear = (typed, wanted) =>
    typed.toLowerCase() === wanted.toLowerCase() ||
    Math.abs(typed - wanted) <= tolerance * Math.abs(wanted);

  // A comma may mark thousands or decimals, so either reading counts.
  const readings = (field) => {
    const text = field.value.replace("−", "-").replace(/[\s_]/g, "");
    return [text.replace(/,(?=\d{3}(?!\d))/g, ""), text.replace(",", ".")];
  };
  const holds = (field, wanted) => readings(field).some((typed) => isNear(typed, wanted));

  const mark = () => {
    if (fields.some((field) => !field.value.trim())) return "Not answered yet: fill in every box.";
    const wrong = fields.findIndex((field, number) => !holds(field, boxes[number].expected));
    if (wrong < 0) return "Correct.";
    const [field, box] = [fields[wrong], boxes[wrong]];
    if (!isNaN(box.expected) && readings(field).every(isNaN)) {
      return "Not yet. Give numbers only, with no unit and no per cent sign.";
    }
    if (fields.length > 1 && boxes.every(({ expected }) => fields.some((f) => holds(f, expected)))) {
      return "Not yet. Those are the right numbers, but not in the order that is asked for.";
    }
    const slip = box.slips.find(([slipped]) => holds(field, slipped));
    const place = fields.length > 1 ? `Look again at box ${wrong + 1}. ` : "";
    return `Not yet. ${place}${slip?.[1] ?? hint}`;
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.querySelector("output").value = mark();
  });
  form.addEventListener("input", () => (form.querySelector("output").value = ""));
}

// The contents stand open beside the text where there is room, and fold away where there is not.
const contents = document.getElementById("contents");
const roomy = matchMedia("(min-width: 1200px)");
const arrange = () => (contents.open = roomy.matches);
roomy.addEventListener("change", arrange);
contents.addEventListener("click", (event) => event.target.closest("a") && arrange());
arrange();
