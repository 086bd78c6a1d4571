// Runs in a page beside a report, which it opens in a frame as wide as a phone. It prints what is wrong with it.
const PHONE = 360;
const OURS = new Set(
  ("html head meta title style body h1 h2 nav a p ul li pre div figure button script " +
    "svg rect text line polyline polygon circle").split(" "),
);

function faults(frame) {
  const page = frame.contentDocument;
  const found = [];
  for (const element of page.querySelectorAll("*")) {
    const hasHandler = element.getAttributeNames().some((name) => name.startsWith("on"));
    if (!OURS.has(element.localName) || hasHandler) found.push(`an injected element: ${element.localName}`);
  }
  if (page.scripts.length !== 1) found.push(`${page.scripts.length} scripts`);
  if (!page.body.textContent.includes("<img")) found.push("the names are not shown as text");
  if (page.documentElement.scrollWidth > PHONE) found.push(`${page.documentElement.scrollWidth} pixels wide on a phone`);

  // Takes what a button would download.
  let saved;
  frame.contentWindow.URL.createObjectURL = (blob) => ((saved = blob), "");
  frame.contentWindow.HTMLAnchorElement.prototype.click = () => {};
  frame.contentWindow.Blob = function (parts) { this.source = parts.join(""); };
  const figures = page.querySelectorAll("figure");
  if (figures.length === 0) found.push("no figures");
  for (const figure of figures) {
    saved = undefined;
    figure.querySelector("button")?.click();
    const svg = new DOMParser().parseFromString(saved?.source ?? "", "image/svg+xml");
    const parses = !svg.querySelector("parsererror") && svg.documentElement.namespaceURI.endsWith("/svg");
    if (!parses || svg.documentElement.textContent !== figure.querySelector("svg").textContent) {
      found.push(`not saved as it is shown: ${figure.ariaLabel}`);
    }
  }
  return found;
}

const frame = document.querySelector("iframe");
frame.style = `width: ${PHONE}px; border: 0`;
frame.onload = () => (document.body.textContent = faults(frame).join("\n") || "no faults");
frame.src = "report.html";
