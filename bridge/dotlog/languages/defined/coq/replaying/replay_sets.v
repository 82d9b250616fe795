Section Sets.
  Context {A : Type} {coded : Coded A}.
  Implicit Types (a : A) (l m : list A).

  Lemma all_set (P : A -> Prop) l : Forall P l -> Forall P (set_of l).
  Proof. apply incl_Forall. intros a. apply in_set_of. Qed.

  Lemma some_set (P : A -> Prop) l : Exists P l -> Exists P (set_of l).
  Proof. apply incl_Exists. intros a. apply in_set_of. Qed.

  Lemma same_sets l m : incl l m /\ incl m l -> set_of l = set_of m.
  Proof. intros [? ?]. apply set_of_ext. split; auto. Qed.

  Lemma other_sets l m : ~ incl l m \/ ~ incl m l -> set_of l <> set_of m.
  Proof.
    intros [outside|outside] same; apply outside; intros a inside%in_set_of;
      apply in_set_of; congruence.
  Qed.

  Lemma not_mem a l : ~ In a l -> mem a l = false.
  Proof. rewrite <- mem_spec. now destruct (mem a l). Qed.

  Lemma distinct_keys {B} (key : A -> B) l : NoDup (map key l) -> NoDup (map key (set_of l)).
  Proof.
    rewrite set_of_sorts. induction l as [|a l IH]; cbn; [trivial|].
    intros [new rest%IH]%NoDup_cons_iff. clear IH. rewrite <- set_of_sorts in *.
    assert (~ In (key a) (map key (set_of l))) as outside.
    { intros (b & E & inside%(proj1 (in_set_of _ _)))%in_map_iff. apply new. rewrite <- E. now apply in_map. }
    clear new. induction (set_of l) as [|b s inner]; cbn; [now constructor|].
    destruct (BinPos.Pos.compare _ _); [trivial|now constructor|].
    apply NoDup_cons_iff in rest as [new rest]. cbn in *. constructor; [|tauto].
    intros (c & E & [<-|inside]%in_set_insert)%in_map_iff; [auto|].
    apply new. rewrite <- E. now apply in_map.
  Qed.
End Sets.

Ltac with_sets ::=
  lazymatch goal with
  | |- Forall _ (set_of _) => apply all_set
  | |- Exists _ (set_of _) => apply some_set
  | |- set_of _ = set_of _ => apply same_sets
  | |- set_of _ <> set_of _ => apply other_sets
  | |- mem _ _ = true => apply mem_spec
  | |- mem _ _ = false => apply not_mem
  | |- negb _ = true => apply Bool.negb_true_iff
  | |- negb _ = false => apply Bool.negb_false_iff
  | |- is_set _ => eexists; reflexivity
  | |- NoDup (map _ (set_of _)) => apply distinct_keys
  | |- NoDup (map _ (map _ (set_of _))) => rewrite map_map; apply distinct_keys
  | |- NoDup _ => progress cbn
  | |- _ = _ => progress unfold union, intersection, difference, updated
  end.
