package glossary

import (
	"example.com/simstudy/internal/formula"
	"example.com/simstudy/internal/law"
)

// Part explains a target, a curve, an error law or a noise. Its text is a name that g has, or a formula, which needs no
// glossary. Tables show it as shown, which is that text or a label. The result is nil if the text is neither.
func (g Glossary) Part(kind Kind, shown, text string) Glossary {
	about, labelled := "", shown != text
	if named := g.Explain(kind, text); named != nil {
		about = named[0].About
	} else if kind == Curve {
		if _, err := formula.NewCurve(text); err == nil {
			return Glossary{{kind, shown, "g(x) = " + text}}
		}
	} else if written, err := law.Parse(text); err == nil {
		about = written.Words()
	}
	switch {
	case about == "":
		return nil
	case labelled:
		about = text + ", which is " + about
	}
	return Glossary{{kind, shown, about}}
}
