// The modes in 3D. Without WebGL the page keeps its still pictures.
(async () => {
  "use strict";
  if (!document.createElement("canvas").getContext("webgl")) return;

  const data = JSON.parse(document.getElementById("viewer-data").textContent);
  const [viewer, stage, caption] = ["viewer", "stage", "caption"].map((id) => document.getElementById(id));
  const buttons = [...viewer.querySelectorAll("button[data-mode]")];

  const unpack = (text, Type) => new Type(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
  const rows = (values, count) => {
    const length = values.length / count;
    return Array.from({ length: count }, (_, i) => values.subarray(i * length, (i + 1) * length));
  };
  const vector = ([x, y, z], size = 1) => ({ x: size * x, y: size * y, z: size * z });
  const points = rows(unpack(data.points, Float32Array), 3);
  const [i, j, k] = rows(unpack(data.triangles, Uint32Array), 3);

  const palette = data.colours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));

  // plotly's own lighting leaves a parallel projection in the dark, so the shading is put into the colours.
  function colours(x, y, z, deflection) {
    const normals = Array.from(x, () => [0, 0, 0]);
    i.forEach((a, n) => {
      const [u, v] = [j[n], k[n]].map((b) => [x[b] - x[a], y[b] - y[a], z[b] - z[a]]);
      const cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
      for (const corner of [a, j[n], k[n]]) cross.forEach((part, axis) => (normals[corner][axis] += part));
    });
    return normals.map((normal, n) => {
      const facing = normal.reduce((sum, part, axis) => sum + part * data.light[axis], 0);
      const shade = data.ambient + (data.diffuse * Math.abs(facing)) / (Math.hypot(...normal) || 1);
      const place = ((deflection[n] / data.unit + 1) / 2) * (palette.length - 1);
      const below = Math.min(Math.floor(place), palette.length - 2);
      const tint = palette[below].map((low, c) => low + (place - below) * (palette[below + 1][c] - low));
      return `rgb(${tint.map((part) => Math.min(255, Math.round(shade * part)))})`;
    });
  }

  function traces(mode) {
    const values = rows(unpack(data.modes[mode].values, Int16Array), 4);
    const [x, y, z] = points.map((row, axis) => row.map((at, n) => at + values[axis][n] / data.unit));
    const surface = {
      type: "mesh3d", x, y, z, i, j, k,
      vertexcolor: colours(x, y, z, values[3]),
      lighting: { ambient: 1, diffuse: 0, specular: 0, fresnel: 0 },
      hoverinfo: "skip",
    };
    const lines = data.lines.map(({ colour, width, pairs }) => {
      const ends = [...unpack(pairs, Uint32Array)];
      const path = (row, lift = 0) => ends.flatMap((n, at) => (at % 2 ? [row[n] + lift, null] : row[n] + lift));
      const line = { color: colour, width: 1.6 * width };
      return { type: "scatter3d", mode: "lines", x: path(x), y: path(y), z: path(z, 0.001), line, hoverinfo: "skip" };
    });
    return [surface, ...lines];
  }

  function layout() {
    // In a parallel projection the picture is 2 high, and the size of the axes' box is the zoom.
    const [width, height] = data.frame;
    const zoom = 2 * 1.4 * Math.min(0.92 / height, (0.94 * stage.clientWidth) / stage.clientHeight / width);
    const axis = { visible: false, range: [-0.7, 0.7] };
    return {
      margin: { l: 0, r: 0, t: 0, b: 0 },
      showlegend: false,
      scene: {
        xaxis: { ...axis }, yaxis: { ...axis }, zaxis: { ...axis },
        aspectmode: "manual",
        aspectratio: vector([1, 1, 1], zoom),
        dragmode: "turntable",
        camera: { eye: vector(data.camera[2], 2), center: vector(data.focus, zoom / 1.4), projection: { type: "orthographic" } },
      },
    };
  }

  let shown = 0;
  async function show(mode, view = stage.layout) {
    shown = mode;
    await Plotly.react(stage, traces(mode), view, { displayModeBar: false, responsive: true });
    caption.textContent = data.modes[mode].caption;
    buttons.forEach((button, n) => button.setAttribute("aria-pressed", n === mode));
  }

  buttons.forEach((button, mode) => button.addEventListener("click", () => show(mode)));
  document.getElementById("reset").addEventListener("click", () => show(shown, layout()));
  viewer.hidden = false;
  await show(0, layout());
  document.body.classList.add("live");
})();
