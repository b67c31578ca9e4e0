// Making the page's nodes. A plant's text only ever enters the page as a text node or an attribute's value.

const find = (selector, root = document) => root.querySelector(selector);
const themed = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

function node(tag, properties = {}, ...children) {
  const { style, ...rest } = properties;
  const made = Object.assign(document.createElement(tag), rest);
  Object.assign(made.style, style);
  made.append(...children);
  return made;
}

const styled = (className, text) => node("span", { className }, text);
const link = (text, onclick) => node("button", { className: "link", onclick }, text);

// Shows these sentences in a notice, or hides it if there are none.
function say(notice, sentences) {
  notice.textContent = sentences.filter(Boolean).join(" ");
  notice.hidden = !notice.textContent;
}

// `facts` are [name, value] pairs; one with no value is left out.
function showTooltip(event, title, facts) {
  const tip = find("#tooltip");
  const pairs = facts.filter(([, value]) => value).flatMap(([name, value]) => [node("dt", {}, name), node("dd", {}, value)]);
  tip.replaceChildren(node("strong", {}, title), node("dl", {}, ...pairs));
  Object.assign(tip.style, { left: 0, top: 0 });
  tip.hidden = false;
  const beside = (at, size, room) => `${Math.max(4, at + 14 + size < room ? at + 14 : at - 14 - size)}px`;
  const left = beside(event.clientX, tip.offsetWidth, document.documentElement.clientWidth);
  Object.assign(tip.style, { left, top: beside(event.clientY, tip.offsetHeight, innerHeight) });
}

// A finger cannot hover, so these details stay through all that the tap redraws, until the next touch.
function showTooltipAfterTap(place, title, facts) {
  showTooltip(place, title, facts);
  find("#tooltip").classList.add("tapped");
  const release = () => {
    find("#tooltip").classList.remove("tapped");
    hideTooltip();
  };
  addEventListener("pointerdown", release, { once: true, capture: true });
}

function hideTooltip() {
  find("#tooltip").hidden = !find("#tooltip").classList.contains("tapped");
}
