"""Write a page's HTML as calls of the functions in style.typ."""

import base64
from pathlib import Path
from urllib.parse import unquote

from bs4 import NavigableString, Tag
from bs4.element import PageElement

from book._tools.pdf.contents import classes, one, words
from book._tools.pdf.formulas import tex_of
from book._tools.pdf.syntax import array, block, boolean, call, content, string, text
from book._tools.pdf.tables import write_table

INLINE = {"em": "emph", "i": "emph", "cite": "emph", "strong": "strong", "b": "strong"}
INLINE |= {"sub": "sub", "sup": "super", "kbd": "strong"}
BOXES = "theorem", "definition", "algorithm", "exercise", "tip"
PYTHON = ["highlight-ipython3", "highlight-python", "highlight-default"]
FULL_WIDTH = 920  # CSS pixels to a line, which makes a picture's labels the size of a caption
SHORT_CELL = 14  # lines
SHORT_FORMULA = 30  # characters of TeX; a longer one may break at the end of a line


def anchor(tag: Tag) -> str:
    return call("anchor", string(str(tag["id"]))) if tag.has_attr("id") else ""


def leads_to_formula(paragraph: Tag) -> bool:
    following = paragraph.find_next_sibling()
    return following is not None and "math" in classes(following)


class Writer:
    def __init__(self, folder: Path, formulas: dict[str, str]) -> None:
        self.folder = folder  # where the pages are
        self.formulas = formulas
        self.pictures: list[bytes] = []  # the source names each by its place in this list

    def inside(self, tag: Tag) -> str:
        return "".join(map(self.write, tag.children))

    def body(self, tag: Tag) -> str:
        return content(self.inside(tag))

    def write(self, node: PageElement) -> str:
        if not isinstance(node, Tag):
            return text(node) if type(node) is NavigableString else ""  # else it is a comment
        # These put the anchor inside, where it cannot be left behind on the page before.
        if "math" in classes(node):
            return self.formula(node)
        if "admonition" in classes(node):
            return self.box(node)
        if node.name == "dt":
            return self.term(node)
        if node.name == "section" and node.find(["h2", "h3", "h4"], recursive=False):
            return self.section(node)
        return anchor(node) + self.element(node)

    def element(self, tag: Tag) -> str:
        match tag.name:
            case "div" if "npfd-explorer" in classes(tag):
                return self.explorer(tag)
            case "p" if leads_to_formula(tag):
                return block("lead-in", self.body(tag))
            case "p" | "div" | "section" | "dl" | "figure" | "figcaption":
                return f"\n\n{self.inside(tag)}\n\n"
            case "span":
                return self.inside(tag)
            case name if name in INLINE:
                return call(INLINE[name], f"[{self.inside(tag)}]")
            case "code":
                return call("raw", string(words(tag)))
            case "pre":
                return self.listing(tag)
            case "a":
                return self.link(tag)
            case "ul" | "ol":
                return self.items(tag)
            case "dd" | "blockquote":
                return block("indented", self.body(tag))
            case "table":
                return write_table(tag, self.inside)
            case "img":
                return block("picture", self.image(tag))
            case "br":
                return call("linebreak")
            case "hr":
                return block("line", "length: 100%")
        raise ValueError(f"The PDF has no form for <{tag.name}>, as in: {str(tag)[:100]}")

    def section(self, tag: Tag) -> str:
        heading = tag.find_all(["h2", "h3", "h4"], recursive=False)[0]
        level = int(heading.name[1]) + 1  # the parts take level 1
        title = call("heading", f"level: {level}", self.body(heading))
        rest = "".join(self.write(child) for child in tag.children if child is not heading)
        return f"\n\n{title}{anchor(tag)}\n\n{rest}"

    def formula(self, tag: Tag) -> str:
        tex = tex_of(tag)
        typst, alt = self.formulas[tex], string(tex)
        if tag.name == "span":
            inline = call("described", f"${typst}$", alt)
            return call("box", f"[{inline}]") if len(tex) < SHORT_FORMULA else inline
        number = tag.select_one(".eqno")
        label = string(words(number) if number else "")
        return block("displayed", f"described($ {typst} $, {alt})", label, content(anchor(tag)))

    def box(self, tag: Tag) -> str:
        title = tag.find(class_="admonition-title", recursive=False)
        if title is None:
            return self.proof(tag)
        kind = next((kind for kind in BOXES if kind in classes(tag)), "note")
        body = "".join(self.write(child) for child in tag.children if child is not title)
        replies = (reply.split("=", 1) for reply in str(tag.get("data-replies", "")).split())
        pointers = array(array(map(string, reply)) for reply in replies)
        heading = content(anchor(tag) + self.inside(title))
        return block("boxed", string(kind), heading, content(body), pointers)

    def proof(self, tag: Tag) -> str:
        body = self.inside(tag).strip().replace(text("Proof."), call("emph", "[Proof.]"), 1)
        ends_in_words = tag.find_all(recursive=False)[-1].name == "p"
        return block("proof", content(anchor(tag) + body), boolean(ends_in_words))

    def term(self, tag: Tag) -> str:
        if "sig" in classes(tag):
            return block("signature", string(words(tag)), content(anchor(tag)))
        return block("term", content(anchor(tag) + self.inside(tag)))

    def listing(self, tag: Tag) -> str:
        lines = string(tag.get_text().strip("\n").rstrip())
        if tag.find_parent(class_="cell_output"):
            return block("printed", lines)
        language = string("python") if tag.find_parent(class_=PYTHON) else "none"
        # Keeping long code with its output, or any with a picture, would leave too large a gap.
        cell = tag.find_parent(class_="cell")
        prints = bool(cell and cell.select_one(".cell_output") and not cell.img)
        return block(
            "listing", lines, language, boolean(prints and lines.count(r"\n") < SHORT_CELL)
        )

    def link(self, tag: Tag) -> str:
        address, label = str(tag.get("href", "")), f"[{self.inside(tag)}]"
        if not address.startswith("#"):
            return call("link", string(address), label) if address else self.inside(tag)
        # On paper a link must say where it leads: by its own number, or else by a page's.
        numbered = any(character.isdigit() for character in tag.get_text())
        return call("jump" if numbered else "jump-with-page", string(address[1:]), label)

    def items(self, tag: Tag) -> str:
        items = [self.body(item) for item in tag.find_all("li", recursive=False)]
        if tag.name == "ul":
            return block("list", *items)
        return block("enum", f"start: {tag.get('start', '1')}", *items)

    def image(self, tag: Tag) -> str:
        address, name = str(tag["src"]), str(len(self.pictures))
        if address.startswith("data:"):
            self.pictures.append(base64.b64decode(address.partition(",")[2]))
        else:
            self.pictures.append((self.folder / unquote(address)).read_bytes())
        share = min(1, float(str(tag.get("width") or 0.75 * FULL_WIDTH)) / FULL_WIDTH)
        return f"image({string(name)}, alt: {string(str(tag.get('alt', '')))}, width: {share:.0%})"

    def explorer(self, tag: Tag) -> str:
        setting = "; ".join(
            f"{words(one(slider, 'span'))}: {words(one(slider, 'output'))}"
            for slider in tag.select(".npfd-sliders label")
        )
        picture = one(tag, "img")
        subject = str(picture["alt"]).removesuffix(f"({setting})").strip().rstrip(".")
        return block("explorer", self.image(picture), string(subject), string(setting))
