document.querySelectorAll("figure").forEach((figure, index) => {
    const plot = figure.querySelector(".plot");
    const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
    const image = { format: "svg", filename: `figure-${index + 1}`, width: null, height: null };

    plot.style.height = `${layout.height}px`;
    Plotly.newPlot(plot, data, layout, {
        responsive: true,
        displaylogo: false,
        toImageButtonOptions: image,
        // Fitting the axes to everything drawn would show where the infinite bounds were cut off.
        doubleClick: "reset",
        modeBarButtonsToRemove: ["autoScale2d", "select2d", "lasso2d"],
    });
    figure.querySelector("button").addEventListener("click", () => Plotly.downloadImage(plot, image));
});
