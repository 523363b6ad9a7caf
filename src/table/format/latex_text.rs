//! Free text for LaTeX. The result is ASCII, and none of the text can act as a command.

/// Each character with its spelling in mathematics mode.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta θ\theta κ\kappa λ\lambda
    μ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau φ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Π\Pi Σ\Sigma
    Φ\Phi Ψ\Psi ℓ\ell ℕ\mathbf{N} ℤ\mathbf{Z} ℚ\mathbf{Q} −- ±\pm ·\cdot ×\times √\surd ∞\infty
    ≤\le ≥\ge ≠\ne ≡\equiv ≈\approx →\to ⇔\Leftrightarrow ∈\in ∪\cup ∩\cap ⊖\ominus ⊥\perp ∣\mid ‖\|
    ⟨\langle ⟩\rangle ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor …\ldots ∫\int ′' << >> ||";

/// Raised and lowered characters, and the plain ones in the same order.
const SCRIPTS: [(char, &str, &str); 2] = [
    ('^', "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᵈⁱʲᵏˡᵐⁿʳˢ", "0123456789+-abdijklmnrs"),
    ('_', "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₗₘₙᵣₛ", "0123456789+-ijklmnrs"),
];

pub fn escaped(text: &str) -> String {
    text.chars().map(character).collect()
}

fn character(c: char) -> String {
    let symbol = || SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c));
    let script = || {
        SCRIPTS.iter().find_map(|(sign, small, plain)| {
            let (_, plain) = small.chars().zip(plain.chars()).find(|&(small, _)| small == c)?;
            Some(format!("{sign}{{{plain}}}"))
        })
    };
    match c {
        '#' | '$' | '%' | '&' | '_' => format!(r"\{c}"),
        '{' | '}' => format!(r"$\{c}$"),
        '\\' | '^' | '~' | '"' => format!(r"\texttt{{\char{}}}", u32::from(c)),
        'ő' => r"\H{o}".into(),
        '–' => "--".into(),
        '’' => "'".into(),
        _ if c.is_whitespace() || c.is_control() => " ".into(),
        _ => match symbol().map(String::from).or_else(script) {
            Some(math) => format!("${math}$"),
            None if c.is_ascii() => c.into(),
            None => format!("(U+{:04X})", u32::from(c)),
        },
    }
}
