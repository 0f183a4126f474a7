//! A tree in Newick notation.

use crate::analysis::Tree;

/// An underscore is left unquoted, as tree programs leave it: some readers would keep the quotes.
fn label(id: &str) -> String {
    let is_special = |character: char| character.is_whitespace() || "()[]{}':;,=\"\\".contains(character);
    if id.contains(is_special) { format!("'{}'", id.replace('\'', "''")) } else { id.to_owned() }
}

/// One line, with the leaves named by `ids`.
pub fn newick(tree: &Tree, ids: &[&str]) -> String {
    // Children come before their parents, so no recursion is needed, however deep the tree.
    let mut texts: Vec<_> = ids.iter().map(|id| label(id)).collect();
    for children in &tree.children[ids.len()..] {
        let branch = |&(child, length): &(usize, f64)| {
            format!("{}:{:.6}", std::mem::take(&mut texts[child]), (length * 1e6).round() / 1e6 + 0.0)
        };
        let branches: Vec<_> = children.iter().map(branch).collect();
        texts.push(format!("({})", branches.join(",")));
    }
    texts.pop().unwrap_or_default() + ";\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_quoted_as_needed() {
        let tree = Tree { children: vec![vec![], vec![], vec![], vec![(0, 0.5), (1, -1e-12), (2, 2.0)]] };
        assert_eq!(
            newick(&tree, &["NM_000546.6", "ID=g1", "5'UTR"]),
            "(NM_000546.6:0.500000,'ID=g1':0.000000,'5''UTR':2.000000);\n"
        );
    }
}
