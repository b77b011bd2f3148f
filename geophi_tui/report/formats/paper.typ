// Sets the pieces of pieces.py. Every string in them is placed as text and never evaluated.
#let paper = json(bytes(sys.inputs.paper))
#let grey = rgb("#555555")
#let blue = rgb("#1b4a6b")
#let colours = (passes: rgb("#14602e"), partial: rgb("#703800"), fails: rgb("#9b1111"))
#let tints = (passes: rgb("#e9f6ec"), partial: rgb("#fdf6e7"), fails: rgb("#fdecec"))

#set document(title: paper.title)
#set page(paper: "a4", margin: (x: 16mm, top: 13mm, bottom: 16mm), footer: context {
  set text(6.5pt, fill: grey)
  let number = if paper.stands_alone { [1 of 1] } else { counter(page).display("1 of 1", both: true) }
  block(stroke: (top: 0.3pt + grey), inset: (top: 3pt), below: 3pt,
    grid(columns: (1fr, auto, auto), column-gutter: 12pt, paper.job, paper.title, [Page #number]))
  text(fill: colours.fails, paper.missing)
})
#set text(font: "DejaVu Sans", size: 7.5pt)
#set par(leading: 0.55em, spacing: 0.8em)
#set block(spacing: 0.9em)
#show heading.where(level: 1): set text(15pt)
#show heading.where(level: 2): it => block(width: 100%, above: 1.7em, below: 0.8em, sticky: true,
  stroke: (bottom: 0.9pt), inset: (bottom: 0.45em), text(10.5pt, it.body))
#show heading.where(level: 3): it => block(above: 1.2em, below: 0.65em, sticky: true,
  text(8.5pt, fill: blue, it.body))
#show heading.where(level: 4): it => block(width: 100%, above: 1em, below: 0.55em, sticky: true,
  stroke: (top: 0.3pt + luma(200)), inset: (top: 0.5em), text(7.5pt, fill: blue, it.body))

// A long word may break anywhere, so that it cannot run over its neighbours.
#let words(string, letters: 18) = if string.len() < letters { string } else {
  string.replace(regex("\\S{" + str(letters) + ",}"), found => found.text.clusters().join(sym.zws))
}

// Keeps a body on one page, unless it is too tall for that. Measuring is slow, so one that is
// known to be short is not measured.
#let kept(piece, body) = if piece.short { block(width: 100%, breakable: false, body) } else {
  layout(room => block(width: 100%,
    breakable: measure(block(width: room.width, body)).height > 262mm, body))
}

#let banner(style, body) = block(width: 100%, fill: tints.at(style), spacing: 0.6em,
  stroke: (left: 2.5pt + colours.at(style)), inset: (x: 5pt, y: 3.5pt), body)
#let verdict(style) = it => banner(style, text(9pt, weight: "bold", fill: colours.at(style), it))
#let styles = (
  key: it => block(sticky: true, text(8.5pt, weight: "bold", it)),
  dim: it => block(spacing: 0.7em, text(6.8pt, fill: grey, it)),
  warning: it => banner("partial", it),
  error: it => banner("fails", strong(it)),
  passes: verdict("passes"), partial: verdict("partial"), fails: verdict("fails"),
)

#let serif(body) = text(font: ("Libertinus Serif", "DejaVu Sans"), size: 9pt, body)
#let aside(string) = text(font: "DejaVu Sans", size: 6.2pt, weight: "regular", fill: grey, words(string))
#let formula(runs) = for (how, run) in runs {
  if how == "sub" { sub(typographic: false, size: 0.72em, baseline: 0.22em, run) }
  else if how == "sup" { super(typographic: false, size: 0.72em, baseline: -0.4em, run) }
  else if how == "letter" { emph(run) } else { run.replace("′", "\u{200a}′") }
}

#let givens(each) = block(spacing: 0.75em, sticky: true, par(leading: 0.5em, aside("Given") + h(0.7em) + each.map(line =>
  box(serif(formula(line.name) + if line.result != "" { " = " + line.result }))
  + if line.meaning != "" { " " + aside(line.meaning) }).join(aside(";") + h(0.7em))))

#let equation(line) = par(hanging-indent: 1.6em, leading: 0.62em, {
  serif(formula(line.name) + line.sides.map(side => " = " + formula(side)).join())
  if line.result != "" { serif(" " + box("= " + strong(line.result))) }
  if line.meaning != "" { h(0.6em) + aside(line.meaning) }
})

#let equations(piece) = block(sticky: piece.sticky, breakable: false,
  grid(columns: (1fr,) * piece.columns.len(), column-gutter: 5mm,
    ..piece.columns.map(lines => stack(spacing: 0.72em, ..lines.map(equation).map(block)))))

#let grid-of(piece) = {
  let (small, count) = (piece.small, piece.columns.len())
  set text(if small { 6.5pt } else { 7.3pt })
  let body = table(columns: (if piece.blank { 1fr } else { auto },) * count,
    inset: (x, y) => (x: if small { 3pt } else { 4pt }, bottom: if small { 1.9pt } else { 2.6pt },
      top: if piece.blank and y > 0 { 12pt } else if small { 1.9pt } else { 2.6pt }),
    align: (x, y) => if piece.columns.at(x).left { left } else { right },
    fill: (x, y) => if y > 0 { tints.at(piece.styles.at(y - 1, default: ""), default: none) },
    stroke: (x, y) => (bottom: if y == 0 { 0.6pt } else { 0.3pt + luma(if piece.blank { 90 } else { 205 }) }),
    table.header(..piece.columns.map(column => strong(formula(column.label.map(((how, run)) => (how, words(run)))))
      + if column.unit != "" { linebreak() + text(fill: grey, words(column.unit)) })),
    ..piece.rows.map(row => row.zip(piece.columns).map(((cell, column)) =>
      if column.key { strong(words(cell)) } else { words(cell) })).flatten())
  block(breakable: not piece.short or piece.rows.len() > 12, body)
}

#let picture(svg, ..size) = image(bytes(svg), format: "svg", ..size)

#let letterhead(piece) = block(below: 1em, grid(columns: (1fr, auto), column-gutter: 8pt, align: horizon,
  text(15pt, weight: "bold", words(piece.name))
    + if piece.address != "" { block(above: 0.8em, text(fill: grey, words(piece.address))) },
  if piece.logo != "" { picture(piece.logo, height: 16mm) }))

// One page, at the largest scale that fits.
#let fitted(body) = {
  pagebreak(weak: true)
  layout(room => {
    let share = if paper.stands_alone { 1.12 } else { 1 }
    while share > 0.05 and measure(block(width: room.width / share, body)).height * share > room.height {
      share *= 0.95
    }
    place(scale(share * 100%, origin: top + left, reflow: true,
      block(width: room.width / share, height: room.height / share, body)))
  })
  v(1pt)
  pagebreak(weak: true)
}

#let set-pieces(pieces) = for piece in pieces {
  let kind = piece.kind
  if kind == "heading" {
    heading(level: piece.level, words(piece.text) + if piece.aside != "" { h(0.9em) + aside(piece.aside) })
  } else if kind == "text" { styles.at(piece.style, default: par)(words(piece.text, letters: 40)) }
  else if kind == "table" { grid-of(piece) }
  else if kind == "givens" { givens(piece.each) }
  else if kind == "equations" { equations(piece) }
  else if kind == "pairs" {
    grid(columns: (auto, auto) * piece.abreast, column-gutter: (7pt, 16pt, 7pt), row-gutter: 0.6em,
      ..piece.rows.map(((name, value)) => (text(fill: grey, words(name)), words(value))).flatten())
  } else if kind == "picture" { block(spacing: 0.5em, picture(piece.svg, width: 100%)) }
  else if kind == "beside" {
    kept(piece, grid(columns: piece.widths.map(width => width * 1fr), column-gutter: 3mm, ..piece.columns.map(set-pieces)))
  } else if kind == "together" { block(above: 1.6em, kept(piece, set-pieces(piece.pieces))) }
  else if kind == "letterhead" { letterhead(piece) }
  else if kind == "page" { fitted(set-pieces(piece.pieces)) }
  else { pagebreak(weak: true) }
}
#set-pieces(paper.pieces)
