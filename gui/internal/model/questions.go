package model

import (
	"context"
	"slices"

	"porthole/auth"
	"porthole/games"
)

// QuestionID names a question for as long as the window is open.
type QuestionID int

// QuestionKind is what a question asks for.
type QuestionKind int

// The kinds of question.
const (
	AskPassword QuestionKind = iota
	AskPassphrase
	AskCode
	// AskToConfirmEmail waits until the player has clicked the link in an email.
	AskToConfirmEmail
	AskYesOrNo
	// AskToChoose is AskYesOrNo about one of several Options.
	AskToChoose
	// AskToVisitPage waits while the player is on a page of Porthole's own in the browser.
	AskToVisitPage
)

// Question is something that work in progress needs the player to answer.
type Question struct {
	ID   QuestionID
	Kind QuestionKind
	// About names the account and the game.
	About string
	// IsUrgent says that it comes before any dialog that is open.
	IsUrgent bool

	// Reason, for AskPassword, says why the saved login did not serve. It may be empty.
	Reason string
	// WasWrong, for AskPassphrase, says that the last one was not right.
	WasWrong bool
	// Code is for AskCode.
	Code auth.CodeRequest
	// Refusal is for AskToConfirmEmail.
	Refusal auth.Refusal
	// Words are for AskYesOrNo, and Alternative labels a third answer, if there is one.
	Words       games.Question
	Alternative string
	Options     []Option
	// Address is for AskToVisitPage.
	Address string
}

// Option is one of the things to choose between.
type Option struct {
	Title, Detail string
}

// Choice is which of a question's answers the player gave.
type Choice int

// The choices.
const (
	No Choice = iota
	Yes
	Alternative
)

// Answer is the player's reply, with what they typed if the question has a field.
type Answer struct {
	Choice Choice
	Text   string
	// Index is that of the chosen Option.
	Index int
}

type openQuestion struct {
	Question

	// onAnswer is called with the lock held.
	onAnswer func(Answer)
}

// Questions is those that wait for the player's answer.
type Questions struct {
	loop *loop

	open []*openQuestion
}

// Answer replies to a question. It does nothing if the question has gone meanwhile.
func (q *Questions) Answer(id QuestionID, answer Answer) {
	q.loop.change(func() {
		if open := q.remove(id); open != nil {
			open.onAnswer(answer)
		}
	})
}

// add needs the lock held.
func (q *Questions) add(question Question, onAnswer func(Answer)) QuestionID {
	question.ID = QuestionID(q.loop.newID())
	q.open = append(q.open, &openQuestion{Question: question, onAnswer: onAnswer})
	return question.ID
}

// remove needs the lock held. It returns nil for a question that is not open.
func (q *Questions) remove(id QuestionID) *openQuestion {
	i := slices.IndexFunc(q.open, func(open *openQuestion) bool { return open.ID == id })
	if i < 0 {
		return nil
	}
	open := q.open[i]
	q.open = slices.Delete(q.open, i, i+1)
	return open
}

// await puts a question in the snapshot, and blocks until its answer. When ctx ends first, the question goes away.
func (q *Questions) await(ctx context.Context, question Question) (Answer, error) {
	answered := make(chan Answer, 1)
	var id QuestionID
	q.loop.change(func() { id = q.add(question, func(answer Answer) { answered <- answer }) })
	select {
	case answer := <-answered:
		return answer, nil
	case <-ctx.Done():
		q.loop.change(func() { q.remove(id) })
		return Answer{}, ctx.Err()
	}
}
