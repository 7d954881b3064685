export type Child = Node | string | false | undefined;

type Properties<Element> = Partial<Omit<Element, 'style' | 'children' | 'innerHTML' | 'outerHTML'>>;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** Makes an element. Strings become text nodes, so a model's text is never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...present(children));
  return made;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return element('div', { className }, ...children);
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

/** A titled section; `actions` stand at the right of the title. */
export function card(title: string, actions: Child[], ...children: Child[]): HTMLElement {
  const heading = element('header', {}, element('h2', {}, title), ...actions);
  return element('section', { className: 'card', ariaLabel: title }, heading, ...children);
}

/** The first cell of each row is its heading. */
export function table(rows: Child[][], headings?: string[]): HTMLTableElement {
  const head =
    headings && element('tr', {}, ...headings.map((text) => element('th', { scope: 'col' }, text)));
  const body = rows.map(([first, ...rest]) =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...rest.map((cell) => element('td', {}, cell))),
  );
  return element('table', {}, head && element('thead', {}, head), element('tbody', {}, ...body));
}

/** However often the returned function is called, `work` runs once, before the next paint. */
export function oncePerFrame(work: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      work();
    });
  };
}
