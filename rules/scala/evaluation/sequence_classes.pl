% The classes of the library whose values are lists in the model.
%
% Example: A Vector is a list here, and a Set is not.

:- module(sequence_classes, [is_sequence_class/1]).

%! is_sequence_class(?Class) is nondet.
%  Class is one of them. Each has a companion of its name.
is_sequence_class('scala.collection.immutable.List').
is_sequence_class('scala.collection.immutable.Vector').
is_sequence_class('scala.collection.immutable.Seq').
is_sequence_class('scala.collection.immutable.IndexedSeq').
