// Which part of a board is in sight: zooming, dragging, and following the player.

/** Below so many pixels a square is a speck, and goals and the player get marks of a fixed size. */
const SPECK_PIXELS = 9;
/** The size of a square when a large board opens zoomed in, and the most that zooming gives. */
const READABLE_PIXELS = 24;
const MOST_PIXELS = 96;
/** The view moves once the player is this part of it from its middle. Less moves it more often, and each move repaints. */
const FOLLOWING_MARGIN = 0.36;
/** A pointer that has moved so many pixels drags the board, and does not tap it. */
const DRAG_PIXELS = 6;

export class Viewport {
  #element;
  #drawings;
  #whole;
  /** The pixels of a square, or undefined while the whole board is fitted in. */
  #zoomed = /** @type {number | undefined} */ (undefined);
  #middle;
  #followed = [0, 0];
  #opensZoomed;
  onChange = () => {};
  onTap = (/** @type {number[]} */ _point) => {};

  /**
   * @param {HTMLElement} element
   * @param {SVGElement[]} drawings They lie one above the other in `element`.
   * @param {{ x: number, y: number, width: number, height: number }} whole In squares.
   * @param {boolean} opensZoomed Whether to zoom in at first if the squares would be specks.
   */
  constructor(element, drawings, whole, opensZoomed) {
    this.#element = element;
    this.#drawings = drawings;
    this.#whole = whole;
    this.#middle = [whole.x + whole.width / 2, whole.y + whole.height / 2];
    this.#opensZoomed = opensZoomed;
    new ResizeObserver(() => this.#resized()).observe(element);
    element.addEventListener("pointerdown", (event) => this.#press(event));
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.#apply();
  }

  /** The pixels of a square when the whole board is in sight. */
  get #fitted() {
    const { clientWidth, clientHeight } = this.#element;
    return Math.min(clientWidth / this.#whole.width, clientHeight / this.#whole.height);
  }

  get #pixels() {
    return this.#zoomed ?? this.#fitted;
  }

  get isZoomed() {
    return this.#zoomed !== undefined;
  }

  /** Whether zooming would show anything more. */
  get isSmall() {
    return this.isZoomed || this.#fitted < READABLE_PIXELS;
  }

  /** @param {number} factor */
  zoomBy(factor) {
    if (!this.isZoomed) this.#middle = this.#followed;
    const pixels = Math.min(this.#pixels * factor, MOST_PIXELS);
    this.#zoomed = pixels > this.#fitted ? pixels : undefined;
    this.#apply();
  }

  /** @param {number[]} point Where the player is. */
  follow(point) {
    const hasMoved = point.some((at, axis) => at !== this.#followed[axis]);
    this.#followed = point;
    const isFar = (/** @type {number} */ size, /** @type {number} */ axis) =>
      Math.abs(point[axis] - this.#middle[axis]) > size * FOLLOWING_MARGIN;
    if (!hasMoved || !this.isZoomed || !this.#size.some(isFar)) return;
    this.#middle = point;
    this.#apply();
  }

  /** The width and the height of the view, in squares. */
  get #size() {
    return [this.#element.clientWidth, this.#element.clientHeight].map((length) => length / this.#pixels);
  }

  #resized() {
    if (this.#fitted === 0) return;
    if (this.#opensZoomed && this.#fitted < SPECK_PIXELS) this.zoomBy(READABLE_PIXELS / this.#fitted);
    this.#opensZoomed = false;
    this.zoomBy(1);
  }

  #apply() {
    const { x, y, width, height } = this.#whole;
    let box = [x, y, width, height];
    if (this.isZoomed) {
      const size = this.#size;
      this.#middle = this.#middle.map((at, axis) => {
        const [start, length] = [box[axis], box[axis + 2]];
        const reach = Math.min(size[axis], length) / 2;
        return Math.max(start + reach, Math.min(at, start + length - reach));
      });
      box = [...this.#middle.map((at, axis) => at - size[axis] / 2), ...size];
    }
    const viewBox = box.join(" ");
    for (const drawing of this.#drawings) {
      if (drawing.getAttribute("viewBox") !== viewBox) drawing.setAttribute("viewBox", viewBox);
    }
    this.#element.classList.toggle("zoomed", this.isZoomed);
    this.#element.classList.toggle("specks", this.#pixels > 0 && this.#pixels < SPECK_PIXELS);
    this.onChange();
  }

  /** @param {WheelEvent} event A pinch on a touchpad comes as a wheel with Ctrl. */
  #wheel(event) {
    if (!event.ctrlKey || !this.isSmall) return;
    event.preventDefault();
    this.zoomBy(event.deltaY < 0 ? 1.15 : 1 / 1.15);
  }

  /** @param {PointerEvent} down */
  #press(down) {
    if (down.button !== 0) return;
    const [from, gesture] = [this.#middle, new AbortController()];
    const options = { signal: gesture.signal };
    let isDrag = false;
    const move = (/** @type {PointerEvent} */ { clientX, clientY }) => {
      const way = [clientX - down.clientX, clientY - down.clientY];
      isDrag ||= Math.hypot(...way) > DRAG_PIXELS;
      if (!isDrag || !this.isZoomed) return;
      this.#middle = from.map((at, axis) => at - way[axis] / this.#pixels);
      this.#apply();
    };
    const release = () => {
      gesture.abort();
      const toScreen = /** @type {SVGSVGElement} */ (this.#drawings[0]).getScreenCTM();
      const { x, y } = new DOMPoint(down.clientX, down.clientY).matrixTransform(toScreen?.inverse());
      if (!isDrag) this.onTap([x, y]);
    };
    addEventListener("pointermove", move, options);
    addEventListener("pointerup", release, options);
    addEventListener("pointercancel", () => gesture.abort(), options);
  }
}
