// Gives each figure a button that saves it. The rest of the page needs no script.
for (const figure of document.querySelectorAll("figure")) {
  const button = figure.appendChild(document.createElement("button"));
  button.textContent = "Save as SVG";
  button.addEventListener("click", () => {
    const svg = new XMLSerializer().serializeToString(figure.querySelector("svg"));
    const words = figure.getAttribute("aria-label").match(/[\p{L}\p{N}]+/gu) ?? ["figure"];
    const link = document.createElement("a");
    link.download = words.join("-").slice(0, 60) + ".svg";
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.click();
  });
}
