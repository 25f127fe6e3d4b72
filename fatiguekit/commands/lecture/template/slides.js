// Shows one slide at a time, and makes its text and picture as large as will fit.
(() => {
  const [deck, see, back, next, place, keys] =
    ["deck", "see", "back", "next", "place", "keys"].map((id) => document.getElementById(id));
  const slides = [...deck.querySelectorAll(".slide")];
  const SLIDER = ".noUi-handle";
  const BOX = "input, select, textarea, [contenteditable]";
  const SMALLEST_PICTURE = 240; // px high
  let number = 0;

  const overflows = (slide) =>
    slide.scrollHeight > slide.clientHeight || slide.scrollWidth > slide.clientWidth + 1;

  // Set a length to the largest that fits. If even the least does not, the slide scrolls.
  function grow(slide, name, least, most) {
    const set = (size) => slide.style.setProperty(name, `${size}px`);
    while (least < most) {
      const middle = Math.ceil((least + most) / 2);
      set(middle);
      if (overflows(slide)) most = middle - 1;
      else least = middle;
    }
    set(least);
    return least;
  }

  // Returns the picture's scale, or less than zero if the slide overflows.
  function fitPicture(slide, picture, layout) {
    slide.classList.remove("beside", "crowded", "columns", "bare");
    slide.classList.add(...layout);
    slide.style.setProperty("--picture", "100px");
    const widest = Math.min(picture.clientWidth / picture.naturalWidth, 1.8);
    const tallest = Math.round(widest * picture.naturalHeight);
    const height = grow(slide, "--picture", Math.min(SMALLEST_PICTURE, tallest), tallest);
    return height / picture.naturalHeight - (overflows(slide) ? 2 : 0);
  }

  // While an experiment is set, its own answer takes the place of the general remark.
  function pickAnswer(slide) {
    const pressed = slide.querySelector(".fatiguekit-experiments .mod-primary")?.textContent.trim();
    for (const item of slide.querySelectorAll(".answers li")) {
      item.hidden = item.querySelector("strong")?.textContent.replace(/:$/, "") !== pressed;
    }
  }

  function fit() {
    const slide = slides[number];
    pickAnswer(slide);
    const scrolled = slide.scrollTop;
    for (const table of slide.querySelectorAll(".fatiguekit-form details:not(.met)")) {
      table.open = false;
      table.classList.add("met");
    }
    const pictures = slide.querySelectorAll(".jp-RenderedImage img, .fatiguekit-live > img");
    const picture = [...pictures].find((image) => image.naturalWidth && image.clientWidth);
    if (picture) {
      slide.style.setProperty("--text", "20px");
      const layouts = slide.matches(".seen")
        ? [[], ["beside"], ["columns"], ["bare"]]
        : [[], ["beside"], ["crowded"], ["beside", "crowded"]];
      const merits = layouts.map((layout) => {
        const scale = fitPicture(slide, picture, layout);
        // The question has had its own slide, so it stays only above a picture of full size.
        const keepsQuestion = !layout.includes("crowded") && scale >= 1.25;
        const cost = layout.includes("bare") ? 0.25 : 0.03 * layout.length;
        return scale + (keepsQuestion && !slide.matches(".seen") ? 1 : 0) - cost;
      });
      fitPicture(slide, picture, layouts[merits.indexOf(Math.max(...merits))]);
    } else {
      grow(slide, "--text", 18, slide.matches(".text") ? 36 : 26);
    }
    slide.scrollTop = scrolled;
    hint();
  }

  // While a slider moves, the layout must keep still under the hand, unless the text has grown.
  function refit() {
    const slide = slides[number];
    pickAnswer(slide);
    if (!slide.querySelector(".noUi-active") && !document.activeElement.matches(SLIDER)) fit();
    else if (overflows(slide)) {
      const height = parseInt(slide.style.getPropertyValue("--picture")) || 0;
      grow(slide, "--picture", Math.min(SMALLEST_PICTURE, height), height);
    }
  }

  function hint() {
    if (deck.contains(document.activeElement) && document.activeElement.matches(`${SLIDER}, ${BOX}`)) {
      keys.textContent = "The arrow keys now work this control. Esc frees them; Page Down goes on.";
    } else {
      keys.textContent = overflows(slides[number]) ? "There is more below: ↓" : "";
    }
  }

  function reveal(shown) {
    slides[number].classList.toggle("seen", shown);
    see.setAttribute("aria-pressed", shown);
    fit();
    if (shown) slides[number].scrollTop = slides[number].scrollHeight;
  }

  function go(wanted) {
    number = Math.max(0, Math.min(wanted, slides.length - 1));
    slides.forEach((slide, index) => slide.classList.toggle("current", index === number));
    slides[number].tabIndex = -1;
    slides[number].focus({ preventScroll: true });
    place.textContent = `${number + 1} / ${slides.length}`;
    see.hidden = !slides[number].querySelector(".to-see");
    back.disabled = number === 0;
    next.disabled = number === slides.length - 1;
    history.replaceState(null, "", `#${number + 1}`);
    reveal(false);
  }

  // A number, or the heading that a link has named.
  function goToAddress() {
    const name = location.hash.slice(1);
    const heading = document.getElementById(name) ?? document.getElementById(decodeURI(name));
    go(/^\d+$/.test(name) ? name - 1 : slides.indexOf(heading?.closest(".slide")));
  }

  const forward = () => go(number + 1);
  const backward = () => go(number - 1);
  const toggle = () => see.hidden || reveal(!slides[number].matches(".seen"));
  const scroll = (pixels) => () => slides[number].scrollBy(0, pixels);
  // A presenter's remote sends Page Up and Page Down, so those always turn the page.
  const ALWAYS = { PageDown: forward, PageUp: backward, Escape: () => slides[number].focus() };
  const UNLESS_TYPING = { s: toggle, S: toggle };
  const UNLESS_IN_A_CONTROL = {
    ArrowRight: forward,
    ArrowLeft: backward,
    ArrowDown: scroll(120),
    ArrowUp: scroll(-120),
    Home: () => go(0),
    End: () => go(slides.length),
  };

  function onKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const typing = event.target.matches(BOX);
    // By its place too, so that S works on a keyboard with other letters.
    const key = event.code === "KeyS" ? "s" : event.key;
    const action =
      ALWAYS[key] ??
      (typing ? null : UNLESS_TYPING[key]) ??
      (typing || event.target.matches(SLIDER) ? null : UNLESS_IN_A_CONTROL[key]);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  function scale() {
    deck.style.transform = `scale(${Math.min(innerWidth / 1280, innerHeight / 720)})`;
  }

  scale();
  addEventListener("resize", scale);
  if (!slides.length) {
    deck.textContent = "This notebook shows nothing.";
    return;
  }
  addEventListener("keydown", onKey, true);
  addEventListener("hashchange", goToAddress);
  deck.addEventListener("focusin", hint);
  deck.addEventListener("focusout", () => setTimeout(hint));
  [back.onclick, next.onclick, see.onclick] = [backward, forward, toggle];

  // Outputs, formulas and pictures arrive after the page, and a solution may be unfolded.
  let waiting = false;
  function refitSoon() {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      refit();
    });
  }
  const changes = new MutationObserver(refitSoon);
  for (const slide of slides) changes.observe(slide, { childList: true, subtree: true });
  for (const kind of ["load", "toggle"]) deck.addEventListener(kind, refitSoon, true);
  document.fonts.addEventListener("loadingdone", refitSoon);
  new ResizeObserver(refitSoon).observe(deck);
  goToAddress();
})();
