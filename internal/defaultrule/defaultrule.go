// Package defaultrule says which bandwidth rule applies where none is asked for.
// It is on the ground floor because stored results are labelled by it too.
package defaultrule

// None stands for the rule of an estimator that has no bandwidth.
const None = "none"

// Name returns the paper's choice, as the --bandwidth flag spells it.
func Name(regression bool) string {
	if regression {
		return "cv"
	}
	return "plugin"
}
