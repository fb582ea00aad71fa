// Put at the head of a page under test. It presses every button, then replaces the page by a report of what it saw.
const faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => faults.push(`tried to load ${event.blockedURI}`));
window.injected = () => faults.push("text ran as a script");

let lastBlob, onDownload;
window.Blob = class extends Blob {
    constructor(parts, options) {
        super(parts, options);
        lastBlob = parts.join("");
    }
};
HTMLAnchorElement.prototype.click = function () {
    onDownload({ FileName: this.download, Svg: lastBlob });
};

addEventListener("load", async () => {
    const Figures = [];
    for (const figure of document.querySelectorAll("figure")) {
        const download = await new Promise((resolve) => {
            onDownload = resolve;
            figure.querySelector("button").click();
        });
        const texts = (selector) => [...figure.querySelectorAll(selector)].map((node) => node.textContent);
        Figures.push({
            ...download,
            Title: texts("h2")[0],
            Caption: texts("figcaption p"),
            Legend: texts(".legendtext"),
            AxisLabels: texts(".infolayer text[class$=title]"),
            Panels: figure.querySelectorAll(".cartesianlayer .subplot").length,
            Traces: figure.querySelectorAll(".scatterlayer .trace").length,
            Patterns: figure.querySelectorAll("pattern").length,
            Markup: figure.querySelectorAll("img, b, h2 *, figcaption p *, .legendtext *, .infolayer text *").length,
        });
    }
    const report = JSON.stringify({ Title: document.title, Faults: faults, Figures });
    document.body.textContent = `REPORT ${encodeURIComponent(report)} END`;
    document.head.textContent = "";
});
