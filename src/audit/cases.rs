//! The tally of one statement's cases.

use std::fmt::{Arguments, Debug};

use crate::arith::enclosure::Enclosure;

#[derive(Default)]
pub struct Cases {
    pub count: u64,
    pub failure: Option<String>,
}

impl Cases {
    pub fn compare<T: PartialEq + Debug>(&mut self, case: Arguments<'_>, computed: T, claimed: T) {
        self.count += 1;
        if computed != claimed && self.failure.is_none() {
            self.failure = Some(format!("{case}: computed {computed:?}, claimed {claimed:?}"));
        }
    }

    pub fn require(&mut self, case: Arguments<'_>, holds: bool) {
        self.count += 1;
        if !holds && self.failure.is_none() {
            self.failure = Some(case.to_string());
        }
    }

    /// Compares two texts, which may be long, and shows them where they first differ.
    pub fn same_text(&mut self, case: Arguments<'_>, computed: &str, claimed: &str) {
        let same = computed.chars().zip(claimed.chars()).take_while(|(a, b)| a == b).count();
        let near = |text: &str| -> String {
            text.chars().skip(same.saturating_sub(10)).take(30).collect()
        };
        self.compare(
            format_args!("{case}, at character {}", same + 1),
            near(computed),
            near(claimed),
        );
    }

    /// Compares two enclosures, and shows their digits if they are disjoint.
    pub fn overlap(&mut self, case: Arguments<'_>, computed: &Enclosure, claimed: &Enclosure) {
        let digits = |ball: &Enclosure| rug::Float::with_val(ball.scale() as u32, ball.lower());
        let claimed = if computed.overlaps(claimed) { computed } else { claimed };
        self.compare(case, digits(computed), digits(claimed));
    }
}
