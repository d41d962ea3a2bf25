//! The potential of section 3.2, from the rows so far and the reference forest.
//!
//! Each key that has been touched has a colour, and the colour says which climb in the
//! reference tree is its potential. Its place among the points limits the choice:
//!
//! | Place    | The key's latest point                                    | Colour        |
//! |----------|-----------------------------------------------------------|---------------|
//! | external | ends its row                                              | green or blue |
//! | glancing | is inside its row, and one side has no later point        | red or purple |
//! | internal | is inside its row, and there are later ones on both sides | red           |
//!
//! A key that was never touched has no point. It is read as having no colour and no potential.

use crate::reference::{NodeId, Reference};

/// The potential of a virgin root.
pub const VIRGIN: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    /// The climb to the common ancestor of the key's neighbours in its row.
    Red,
    /// The climb to the common ancestor of the external keys next to it, plus one.
    Green,
    /// The climb to its root in the forest, plus one.
    Blue,
    /// The most that blue has been since the key was touched.
    Purple,
}

/// A root of the forest.
#[derive(Clone, Copy)]
pub struct Root {
    pub node: NodeId,
    /// No key below it has been touched since it last became a root.
    pub virgin: bool,
}

/// The latest point in a key's column.
#[derive(Clone, Copy)]
struct Point {
    time: usize,
    /// The keys on each side of it in its row. `None` if it is external.
    neighbours: Option<(usize, usize)>,
    purple: usize,
}

/// All that the potential depends on. A lookup is [`aim`](Self::aim), then
/// [`touch`](Self::touch), and between them this holds the paper's *intermediate* potential.
pub struct State<'a> {
    tree: &'a Reference,
    roots: Vec<Root>,
    points: Vec<Option<Point>>,
    /// The time of the top row.
    now: usize,
}

impl<'a> State<'a> {
    pub fn new(tree: &'a Reference) -> Self {
        State { tree, roots: Vec::new(), points: vec![None; tree.keys()], now: 0 }
    }

    /// Phase I: the forest becomes that of a search for `key`.
    pub fn aim(&mut self, key: usize) {
        let root = |node| {
            let kept = self.roots.iter().find(|root| root.node == node);
            kept.copied().unwrap_or(Root { node, virgin: true })
        };
        self.roots = self.tree.forest(key).map(root).collect();
        for key in 0..self.tree.keys() {
            let blue = self.blue(key);
            if let Some(point) = &mut self.points[key] {
                point.purple = point.purple.max(blue);
            }
        }
    }

    /// Phase II: `row`, which ascends, becomes the top row.
    pub fn touch(&mut self, row: &[usize]) {
        self.now += 1;
        for (i, &key) in row.iter().enumerate() {
            let neighbours = neighbours(row, i);
            self.points[key] = Some(Point { time: self.now, neighbours, purple: self.blue(key) });
            let root = self.root_of(key);
            self.roots[root].virgin = false;
        }
    }

    /// From left to right.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The colour and the potential of each key.
    pub fn colours(&self) -> Vec<Option<(Colour, usize)>> {
        let keys = 0..self.tree.keys();
        let external = |&key: &usize| self.points[key].is_some_and(|p| p.neighbours.is_none());
        let externals = Vec::from_iter(keys.clone().filter(external));
        keys.map(|key| Some(self.colour(key, self.points[key]?, &externals))).collect()
    }

    fn colour(&self, key: usize, point: Point, externals: &[usize]) -> (Colour, usize) {
        let climb = |(left, right)| self.tree.climb(key, self.tree.ancestor(left, right));
        if let Some(red) = point.neighbours.map(climb) {
            let purple = red >= point.purple && self.is_glancing(key, point);
            return if purple { (Colour::Purple, point.purple) } else { (Colour::Red, red) };
        }
        let blue = self.blue(key);
        let place = externals.partition_point(|&other| other < key);
        // The ends of the top row are always blue. In the intermediate potential that is
        // read as the row before the lookup, as the proof of Lemma 3.9 has it.
        let top_corner = point.time == self.now;
        match neighbours(externals, place).map(|around| climb(around) + 1) {
            Some(green) if green <= blue && !top_corner => (Colour::Green, green),
            _ => (Colour::Blue, blue),
        }
    }

    fn is_glancing(&self, key: usize, point: Point) -> bool {
        let clear = |side: &[Option<Point>]| side.iter().flatten().all(|p| p.time <= point.time);
        clear(&self.points[..key]) || clear(&self.points[key + 1..])
    }

    fn blue(&self, key: usize) -> usize {
        self.tree.climb(key, self.roots[self.root_of(key)].node) + 1
    }

    /// The place in `roots` of the one above `key`.
    fn root_of(&self, key: usize) -> usize {
        self.roots.partition_point(|root| self.tree.nodes[root.node].keys.end <= key)
    }

    pub fn potential(&self) -> Potential {
        let colours = self.colours();
        let mut potential = Potential::default();
        for &(colour, amount) in colours.iter().flatten() {
            potential.by_colour[colour as usize] += amount;
        }
        for root in &self.roots {
            let below = &colours[self.tree.nodes[root.node].keys.clone()];
            let count = |colour| below.iter().flatten().filter(|key| key.0 == colour).count();
            potential.most_blue = potential.most_blue.max(count(Colour::Blue));
            potential.most_purple = potential.most_purple.max(count(Colour::Purple));
            potential.virgin += if root.virgin { VIRGIN } else { 0 };
        }
        potential
    }
}

/// The keys on each side of `keys[i]`, unless it is the first or the last.
fn neighbours(keys: &[usize], i: usize) -> Option<(usize, usize)> {
    Some((*keys[..i].last()?, *keys.get(i + 1)?))
}

/// The potential at one moment, and how it is spread.
#[derive(Clone, Copy, Debug, Default)]
pub struct Potential {
    /// Red, green, blue and purple.
    pub by_colour: [usize; 4],
    pub virgin: usize,
    /// The most blue keys below one root.
    pub most_blue: usize,
    /// The most purple keys below one root.
    pub most_purple: usize,
}

impl Potential {
    pub fn total(&self) -> isize {
        (self.by_colour.iter().sum::<usize>() + self.virgin) as isize
    }
}
