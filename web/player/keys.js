// Who gets a key: the board that is in sight, or the control that has the focus.

/** Whether the focus was last moved with Tab. After a click it only lingers on a control, and the user means the board. */
let isTabbing = false;
addEventListener("keydown", ({ key }) => (isTabbing ||= key === "Tab"), true);
addEventListener("pointerdown", () => (isTabbing = false), true);

const TEXT_FIELDS = "textarea, dialog, input[type=number], input[type=text]";

/** @param {KeyboardEvent} event */
function isForControl({ target, key }) {
  const tabbedTo = `select${key === " " ? ", button, summary, [type=checkbox]" : ""}`;
  return (
    target instanceof Element &&
    target.closest(isTabbing ? `${TEXT_FIELDS}, ${tabbedTo}` : TEXT_FIELDS) !== null
  );
}

/**
 * Has keys act while `element` is in sight.
 * @param {HTMLElement} element
 * @param {Record<string, (() => void) | undefined>} actions By the name of the key, with `Ctrl+` before it if that is held.
 */
export function bindKeys(element, actions, isReady = () => true) {
  document.addEventListener("keydown", (event) => {
    const action = actions[`${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.key}`];
    if (!action || event.altKey || isForControl(event) || !element.checkVisibility() || !isReady()) return;
    event.preventDefault();
    // Firefox lets a menu act on a key even so, unless it has lost the focus.
    if (!isTabbing && event.target instanceof HTMLElement) event.target.blur();
    action();
  });
}
