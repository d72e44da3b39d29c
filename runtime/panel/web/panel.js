// Shows the shapes that the controller sends, and tells it of touches and keys. It decides nothing itself, and
// never parses markup: text is set as text, and pictures are only ever images.

/** @typedef {[number, number, number, number]} Box */
/**
 * @typedef {object} Shape
 * @property {number[]} [line]
 * @property {number[]} [curve]
 * @property {Box} [box]
 * @property {number} [radius]
 * @property {string} [text]
 * @property {number} [size]
 * @property {number} [font]
 * @property {number} [align]
 * @property {boolean} [vertical]
 * @property {string} [picture]
 * @property {boolean} [mono]
 * @property {string} [fill]
 * @property {string} [stroke]
 * @property {number} [width]
 * @property {boolean} [dashed]
 */
/**
 * @typedef {object} Frame
 * @property {[number, number]} [size]
 * @property {string} [title]
 * @property {number} [view]
 * @property {string[]} [order]
 * @property {Record<string, Shape[]>} [layers]
 * @property {Record<string, string>} [pictures]
 * @property {[string, string]} [file]
 */

const silenceMs = 1500;
const beatMs = 200;
const retryMs = 500;
const boldFont = 1;
const codeFont = 4;

const stage = /** @type {SVGSVGElement} */ (document.querySelector("svg"));
/** @type {Map<string, SVGElement>} */
const layers = new Map();
/** @type {Map<string, string>} */
const pictures = new Map();
/** @type {WebSocket | undefined} */
let socket;
let view = 0;
let pointerId = 0;
let watchdog = 0;
let lastSent = 0;

/**
 * @param {string} name
 * @param {Record<string, string | number | undefined>} attributes
 * @returns {SVGElement}
 */
function element(name, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(key, String(value));
  }
  return made;
}

/**
 * @param {Shape} shape
 * @param {Box} box
 * @returns {SVGElement}
 */
function textOf({ text = "", size = 0, align = 0, font, fill, vertical }, [x, y, width, height]) {
  const made = element("text", {
    x: x + (width * align) / 2,
    y: y + height / 2 + 0.36 * size,
    fill,
    "font-size": size,
    "text-anchor": ["start", "middle", "end"][align],
    "font-weight": font === boldFont ? 600 : undefined,
    "font-family": font === codeFont ? "monospace" : undefined,
    transform: vertical ? `rotate(-90 ${x + width / 2} ${y + height / 2})` : undefined,
  });
  made.textContent = text;
  return made;
}

/**
 * @param {Shape} shape
 * @returns {SVGElement}
 */
function drawn(shape) {
  const paint = {
    fill: shape.fill ?? "none",
    stroke: shape.stroke,
    "stroke-width": shape.width,
    "stroke-dasharray": shape.dashed ? "4 4" : undefined,
  };
  if (!shape.box) {
    const [x, y, ...rest] = shape.curve ?? shape.line ?? [];
    const steps = rest.length > 0 ? (shape.curve ? "C" : "L") + rest.join(" ") : "";
    return element("path", { d: `M${x} ${y}${steps}`, ...paint });
  }
  if (shape.text !== undefined) return textOf(shape, shape.box);
  const [x, y, width, height] = shape.box;
  const place = { x, y, width: Math.max(width, 0), height: Math.max(height, 0) };
  if (shape.picture === undefined) return element("rect", { ...place, rx: shape.radius, ...paint });
  return element("image", {
    ...place,
    href: pictures.get(shape.picture),
    filter: shape.mono ? "grayscale(1)" : undefined,
  });
}

/**
 * @param {string} name
 * @param {string} text
 */
function save(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @param {Frame} frame */
function show(frame) {
  if (frame.size) stage.setAttribute("viewBox", `0 0 ${frame.size.join(" ")}`);
  if (frame.title !== undefined) document.title = frame.title;
  view = frame.view ?? view;
  for (const [name, address] of Object.entries(frame.pictures ?? {})) pictures.set(name, address);
  if (frame.order) {
    const before = new Map(layers);
    layers.clear();
    for (const key of frame.order) layers.set(key, before.get(key) ?? element("g", { "data-layer": key }));
    stage.replaceChildren(...layers.values());
  }
  for (const [key, shapes] of Object.entries(frame.layers ?? {})) layers.get(key)?.replaceChildren(...shapes.map(drawn));
  if (frame.file) save(...frame.file);
}

/** @param {object[]} events */
function send(...events) {
  if (socket?.readyState !== WebSocket.OPEN || document.body.classList.contains("lost")) return;
  socket.send(JSON.stringify(events));
  lastSent = performance.now();
}

// What was pressed on a dead link must not arrive late, so the link is dropped rather than waited for.
function giveUp() {
  document.body.classList.add("lost");
  clearTimeout(watchdog);
  if (socket) {
    socket.onmessage = socket.onclose = null;
    socket.close();
  }
  socket = undefined;
  setTimeout(connect, retryMs);
}

function connect() {
  socket = new WebSocket(`${location.protocol === "https:" ? "wss" : "ws"}://${location.host}/panel`);
  watchdog = setTimeout(giveUp, 10 * silenceMs);
  socket.onclose = giveUp;
  socket.onmessage = (message) => {
    clearTimeout(watchdog);
    document.body.classList.remove("lost");
    show(JSON.parse(message.data));
    watchdog = setTimeout(giveUp, silenceMs);
    if (performance.now() - lastSent > beatMs) send();
  };
}

/**
 * @param {string} event
 * @param {PointerEvent} pointer
 */
function point(event, pointer) {
  // The latest finger takes over, so that one that rests on the glass cannot block a Stop button.
  if (event === "down") pointerId = pointer.pointerId;
  if (pointer.pointerId !== pointerId) return;
  const { x, y } = new DOMPoint(pointer.clientX, pointer.clientY).matrixTransform(stage.getScreenCTM()?.inverse());
  send({ event, x, y, view });
}

stage.addEventListener("pointerdown", (pointer) => {
  if (pointer.button !== 0) return;
  stage.setPointerCapture(pointer.pointerId);
  point("down", pointer);
});
stage.addEventListener("pointermove", (pointer) => pointer.buttons === 1 && point("move", pointer));
stage.addEventListener("pointerup", (pointer) => point("up", pointer));
stage.addEventListener("pointercancel", () => send({ event: "cancel" }));
addEventListener("blur", () => send({ event: "cancel" }));
addEventListener("contextmenu", (event) => event.preventDefault());
addEventListener("keydown", (event) => {
  // Ctrl with Alt is how some keyboards type their own letters.
  if (event.metaKey || event.ctrlKey !== event.altKey) return;
  event.preventDefault();
  if (event.key !== "Shift" && (!event.repeat || /^(Arrow|Backspace)/.test(event.key)))
    send({ event: "key-down", key: event.key, view });
});
addEventListener("keyup", (event) => send({ event: "key-up", key: event.key }));
connect();
