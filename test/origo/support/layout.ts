/** Runs in the page. Those of Origo's controls in sight that share any room with the toolbar or a notice. */
export function controlsInTheWay() {
  const ours = [...document.querySelectorAll('.oo-toolbar, .oo-notices > *, #offline-app-shell-notice')];
  const boxes = ours.map((element) => element.getBoundingClientRect()).filter(({ height }) => height > 0);
  return [...document.querySelectorAll('.o-map :is(button, input, a)')]
    .filter((control) => {
      const { x, y, width, height, right, bottom } = control.getBoundingClientRect();
      return (
        !ours.some((element) => element.contains(control)) &&
        document.elementsFromPoint(x + width / 2, y + height / 2).includes(control) &&
        boxes.some((box) => box.x < right && x < box.right && box.y < bottom && y < box.bottom)
      );
    })
    .map(({ outerHTML }) => outerHTML);
}
