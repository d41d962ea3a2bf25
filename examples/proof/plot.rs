//! The picture of a potential: the reference forest over the coloured points.

use std::path::Path;

use anyhow::{Context, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::cases::Lookup;
use crate::lemmas::replay;
use crate::potential::{Colour, State, VIRGIN};
use crate::reference::{NodeId, Reference};

const COLUMN: i32 = 30;
const ROW: i32 = 28;
const LEVEL: i32 = 32;
const TOP: i32 = 58;
const LEFT: i32 = 64;
const LEGEND_WIDTH: i32 = 250;
const GRID: RGBColor = RGBColor(228, 228, 228);
const FADED: RGBColor = RGBColor(185, 185, 185);
const FOREST: RGBColor = RGBColor(70, 70, 70);
const GOLD: RGBColor = RGBColor(240, 200, 60);

type At = (i32, i32);

/// Draws the state after the last of `lookups`.
pub fn draw(tree: &Reference, lookups: &[Lookup], path: &Path) -> Result<()> {
    let (_, state) = replay(tree, lookups);
    let height = tree.nodes.iter().map(|node| node.depth).fold(0, usize::max);
    let leaves = TOP + LEVEL * height as i32;
    let (right, bottom) =
        (LEFT + COLUMN * tree.keys() as i32, leaves + ROW * (lookups.len() as i32 + 1));

    let mut svg = String::new();
    let size = ((right + LEGEND_WIDTH) as u32, (bottom + 52) as u32);
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let picture = Picture { area, leaves, right, bottom };
    picture.area.fill(&WHITE)?;
    let (time, total) = (lookups.len(), state.potential().total());
    let title = format!("The potential after lookup {time} is {total}");
    picture.area.draw_text(&title, &font(20, HPos::Left), (12, 20))?;
    picture.grid(tree.keys(), lookups.len())?;
    picture.forest(tree, &state)?;
    picture.points(lookups, &state)?;
    picture.legend()?;
    picture.area.present()?;
    drop(picture);
    std::fs::write(path, svg).with_context(|| format!("cannot write {}", path.display()))
}

#[derive(Clone, Copy)]
enum Mark {
    RemovedNode,
    Node,
    Root,
    VirginRoot,
    /// A frame, which goes around a point.
    Search,
    EarlierPoint,
    LatestPoint(Colour),
}

struct Picture<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    /// The height of the leaves, from which the columns hang.
    leaves: i32,
    right: i32,
    bottom: i32,
}

impl Picture<'_> {
    fn grid(&self, keys: usize, rows: usize) -> Result<()> {
        for key in 0..keys {
            self.line((x(key), self.leaves), (x(key), self.bottom), GRID)?;
            self.label(key, HPos::Center, (x(key), self.bottom + 14))?;
        }
        for row in 0..rows {
            self.line((LEFT, self.y(row)), (self.right, self.y(row)), GRID)?;
            self.label(row + 1, HPos::Right, (LEFT - 6, self.y(row)))?;
        }
        self.label("time ↑", HPos::Right, (LEFT - 6, self.leaves + 18))?;
        self.label("keys →", HPos::Left, (LEFT, self.bottom + 36))
    }

    fn forest(&self, tree: &Reference, state: &State) -> Result<()> {
        let at = |id: NodeId| {
            let node = &tree.nodes[id];
            let y =
                if node.keys.len() == 1 { self.leaves } else { TOP + LEVEL * node.depth as i32 };
            (x(node.keys.start).midpoint(x(node.keys.end - 1)), y)
        };
        let mut marks = Vec::new();
        for (id, node) in tree.nodes.iter().enumerate() {
            let in_forest = node.parent.is_some_and(|up| !matches!(marks[up], Mark::RemovedNode));
            marks.push(match state.roots().iter().find(|root| root.node == id) {
                Some(root) if root.virgin => Mark::VirginRoot,
                Some(_) => Mark::Root,
                None if in_forest => Mark::Node,
                None => Mark::RemovedNode,
            });
            if let Some(parent) = node.parent {
                self.line(at(parent), at(id), if in_forest { FOREST } else { FADED })?;
            }
        }
        marks.into_iter().enumerate().try_for_each(|(id, mark)| self.mark(mark, at(id)))
    }

    fn points(&self, lookups: &[Lookup], state: &State) -> Result<()> {
        // From the top down, so that the first point met in a column takes its colour.
        let mut colours = state.colours();
        for (time, lookup) in lookups.iter().enumerate().rev() {
            self.mark(Mark::Search, (x(lookup.key), self.y(time)))?;
            for &key in &lookup.row {
                let at = (x(key), self.y(time));
                let Some((colour, amount)) = colours[key].take() else {
                    self.mark(Mark::EarlierPoint, at)?;
                    continue;
                };
                self.mark(Mark::LatestPoint(colour), at)?;
                self.area.draw_text(
                    &amount.to_string(),
                    &font(15, HPos::Center).color(&WHITE),
                    at,
                )?;
            }
        }
        Ok(())
    }

    fn legend(&self) -> Result<()> {
        let forest = [
            (Mark::RemovedNode, "above the last key searched"),
            (Mark::Node, "in the forest"),
            (Mark::Root, "root"),
            (Mark::VirginRoot, &format!("virgin root, worth {VIRGIN}")),
        ];
        let points = [
            (Mark::LatestPoint(Colour::Red), "red potential"),
            (Mark::LatestPoint(Colour::Green), "green potential"),
            (Mark::LatestPoint(Colour::Blue), "blue potential"),
            (Mark::LatestPoint(Colour::Purple), "purple potential"),
            (Mark::EarlierPoint, "touched again since"),
            (Mark::Search, "searched"),
        ];
        for (top, entries) in [(TOP, &forest[..]), (self.leaves + ROW * 3 / 2, &points[..])] {
            for (i, &(mark, text)) in (0..).zip(entries) {
                self.mark(mark, (self.right + 32, top + ROW * i))?;
                self.label(text, HPos::Left, (self.right + 52, top + ROW * i))?;
            }
        }
        Ok(())
    }

    fn mark(&self, mark: Mark, at @ (x, y): At) -> Result<()> {
        let disc = |radius: i32, fill: RGBColor, edge: RGBColor| {
            self.area.draw(&Circle::new(at, radius, fill.filled()))?;
            self.area.draw(&Circle::new(at, radius, edge))
        };
        Ok(match mark {
            Mark::RemovedNode => disc(4, WHITE, FADED),
            Mark::Node => disc(3, FOREST, FOREST),
            Mark::Root => disc(7, FOREST, FOREST),
            Mark::VirginRoot => disc(7, GOLD, FOREST),
            Mark::Search => {
                self.area.draw(&Rectangle::new([(x - 12, y - 12), (x + 12, y + 12)], BLACK))
            }
            Mark::EarlierPoint => disc(4, FADED, FADED),
            Mark::LatestPoint(colour) => disc(10, paint(colour), paint(colour)),
        }?)
    }

    fn line(&self, from: At, to: At, colour: RGBColor) -> Result<()> {
        Ok(self.area.draw(&PathElement::new([from, to], colour))?)
    }

    fn label(&self, text: impl ToString, align: HPos, at: At) -> Result<()> {
        Ok(self.area.draw_text(&text.to_string(), &font(15, align), at)?)
    }

    fn y(&self, row: usize) -> i32 {
        self.bottom - ROW * row as i32 - ROW / 2
    }
}

fn x(key: usize) -> i32 {
    LEFT + COLUMN * key as i32 + COLUMN / 2
}

fn font(size: i32, align: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(align, VPos::Center))
}

fn paint(colour: Colour) -> RGBColor {
    match colour {
        Colour::Red => RGBColor(204, 51, 17),
        Colour::Green => RGBColor(0, 140, 100),
        Colour::Blue => RGBColor(0, 114, 178),
        Colour::Purple => RGBColor(150, 60, 160),
    }
}
