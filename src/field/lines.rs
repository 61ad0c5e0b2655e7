//! Sparse storage for what lies along one family of parallel lattice lines. Empty lines cost nothing.

use std::ops::Range;

/// For the lines along each axis: the axis that numbers their planes, and the one that numbers them in a plane.
pub(super) const ACROSS: [[usize; 2]; 3] = [[2, 1], [2, 0], [1, 0]];

/// The items on the lines of one lattice plane.
#[derive(Clone, Debug)]
pub(super) struct Plane<T> {
    lines: Vec<u32>,
    /// Where each line's items begin, and where the last one's end.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Plane<T> {
    pub fn with_capacity(items: usize) -> Self {
        Self { lines: Vec::new(), starts: vec![0], items: Vec::with_capacity(items) }
    }

    /// Adds a line, numbered above all before it, with the items that `fill` appends.
    pub fn push_line(&mut self, line: u32, fill: impl FnOnce(&mut Vec<T>)) {
        let start = self.items.len();
        fill(&mut self.items);
        if self.items.len() > start {
            self.lines.push(line);
            self.starts.push(self.items.len() as u32);
        }
    }

    /// The numbers of the lines that hold items, in order.
    pub fn numbers(&self) -> &[u32] {
        &self.lines
    }

    pub fn numbers_in(&self, range: Range<u32>) -> &[u32] {
        let before = |number: u32| self.lines.partition_point(|&line| line < number);
        &self.lines[before(range.start)..before(range.end)]
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn lines(&self) -> impl Iterator<Item = &[T]> {
        (0..self.lines.len()).map(|index| self.run(index))
    }

    #[inline(always)]
    pub fn line(&self, line: u32) -> &[T] {
        position(&self.lines, line).map_or(&[], |index| self.run(index))
    }

    fn run(&self, index: usize) -> &[T] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// The items on all lines along one axis.
#[derive(Clone, Debug)]
pub(super) struct Family<T> {
    numbers: Vec<u32>,
    planes: Vec<Plane<T>>,
    empty: Plane<T>,
}

impl<T> Family<T> {
    /// The numbers of the planes that hold items, in order.
    pub fn numbers(&self) -> &[u32] {
        &self.numbers
    }

    pub fn planes(&self) -> &[Plane<T>] {
        &self.planes
    }

    pub fn plane(&self, number: u32) -> &Plane<T> {
        position(&self.numbers, number).map_or(&self.empty, |index| &self.planes[index])
    }

    /// The items on the line through `node`, given that the family runs along `axis`.
    #[inline(always)]
    pub fn through(&self, axis: usize, node: [u32; 3]) -> &[T] {
        let [plane, line] = ACROSS[axis];
        self.plane(node[plane]).line(node[line])
    }

    pub fn count(&self) -> usize {
        self.planes.iter().map(|plane| plane.items.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        let indices = |plane: &Plane<T>| size_of::<u32>() * (plane.lines.capacity() + plane.starts.capacity());
        let bytes = |plane: &Plane<T>| size_of_val(plane) + indices(plane) + size_of::<T>() * plane.items.capacity();
        self.planes.iter().map(bytes).sum()
    }
}

/// Collects numbered planes, which have to come in order.
impl<T> FromIterator<(u32, Plane<T>)> for Family<T> {
    fn from_iter<I: IntoIterator<Item = (u32, Plane<T>)>>(planes: I) -> Self {
        let (numbers, planes) = planes.into_iter().filter(|(_, plane)| !plane.items.is_empty()).unzip();
        Self { numbers, planes, empty: Plane::with_capacity(0) }
    }
}

/// Finds `number` in a sorted list: at once where no numbers are missing between it and an end of the list.
#[inline(always)]
fn position(numbers: &[u32], number: u32) -> Option<usize> {
    let from_first = number.checked_sub(*numbers.first()?)? as usize;
    if numbers.get(from_first) == Some(&number) {
        return Some(from_first);
    }
    let from_last = (numbers.len() - 1).saturating_sub(numbers.last()?.checked_sub(number)? as usize);
    if numbers[from_last] == number { Some(from_last) } else { numbers.binary_search(&number).ok() }
}

/// The numbers in either of two sorted lists, once each and in order.
pub(super) fn merged(lists: [&[u32]; 2]) -> Vec<u32> {
    let mut numbers = lists.concat();
    numbers.sort();
    numbers.dedup();
    numbers
}
