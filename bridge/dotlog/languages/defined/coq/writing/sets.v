(* Finite sets. A set is the list of its members in the order of their codes, so sets with the same
   members are equal. Use the lemmas in_set_of, set_of_ext, in_union and so on. *)

Class Coded (A : Type) := {
  code : A -> positive;
  code_injective : forall a b, code a = code b -> a = b
}.

Fixpoint code_join (a b : positive) : positive :=
  match a with
  | xH => xO b
  | xO a => xI (xO (code_join a b))
  | xI a => xI (xI (code_join a b))
  end.

Lemma code_join_injective : forall a b c d, code_join a b = code_join c d -> a = c /\ b = d.
Proof.
  induction a; destruct c; cbn; intros d E; try discriminate; injection E as E;
    try destruct (IHa _ _ _ E); split; congruence.
Qed.

Definition code_list {A} (f : A -> positive) : list A -> positive :=
  fix go l := match l with [] => xH | a :: rest => xO (code_join (f a) (go rest)) end.

Definition code_list_injective {A} (f : A -> positive) (inj : forall a b, f a = f b -> a = b) :
  forall l m, code_list f l = code_list f m -> l = m.
Proof.
  fix go 1. intros [|a l] [|b m] E; try discriminate E; [reflexivity|].
  injection E as E. destruct (code_join_injective _ _ _ _ E) as [first rest].
  exact (f_equal2 cons (inj a b first) (go l m rest)).
Defined.

Definition code_pair {A B} (f : A -> positive) (g : B -> positive) (p : A * B) : positive :=
  let '(a, b) := p in code_join (f a) (g b).

Definition code_pair_injective {A B} (f : A -> positive) (g : B -> positive)
  (inj_f : forall a b, f a = f b -> a = b) (inj_g : forall a b, g a = g b -> a = b) :
  forall p q, code_pair f g p = code_pair f g q -> p = q.
Proof.
  intros [a b] [c d] E. destruct (code_join_injective _ _ _ _ E) as [first second].
  exact (f_equal2 pair (inj_f a c first) (inj_g b d second)).
Defined.

Definition code_nat := Pos.of_succ_nat.

Lemma code_nat_injective : forall m n, code_nat m = code_nat n -> m = n.
Proof. exact SuccNat2Pos.inj. Qed.

Definition code_Z (z : Z) := match z with Z0 => xH | Zpos p => xO p | Zneg p => xI p end.

Lemma code_Z_injective : forall m n, code_Z m = code_Z n -> m = n.
Proof. intros [] []; cbn; congruence. Qed.

Definition code_string (s : string) :=
  code_list (fun c => code_nat (Ascii.nat_of_ascii c)) (list_ascii_of_string s).

Lemma code_string_injective : forall s t, code_string s = code_string t -> s = t.
Proof.
  intros s t E. rewrite <- (string_of_list_ascii_of_string s), <- (string_of_list_ascii_of_string t).
  f_equal. revert E. apply code_list_injective. intros a b E%code_nat_injective.
  now rewrite <- (Ascii.ascii_nat_embedding a), E, Ascii.ascii_nat_embedding.
Qed.

Notation set := list (only parsing).

Section Sets.
  Context {A : Type} {coded : Coded A}.

  Fixpoint set_insert (a : A) (s : list A) : list A :=
    match s with
    | [] => [a]
    | b :: rest =>
      match Pos.compare (code a) (code b) with
      | Lt => a :: s
      | Eq => s
      | Gt => b :: set_insert a rest
      end
    end.

  (* Sealed, so that no tactic starts to sort a list of unknown variables. *)
  Lemma set_sorting : {f | forall l, f l = fold_right set_insert [] l}.
  Proof. now exists (fold_right set_insert []). Qed.

  Definition set_of : list A -> list A := proj1_sig set_sorting.

  Lemma set_of_sorts l : set_of l = fold_right set_insert [] l.
  Proof. exact (proj2_sig set_sorting l). Qed.

  Definition is_set (s : list A) : Prop := exists l, s = set_of l.
  Definition mem (a : A) (s : list A) : bool := existsb (fun b => Pos.eqb (code a) (code b)) s.
  Definition union s t := set_of (s ++ t).
  Definition intersection s t := set_of (filter (fun a => mem a t) s).
  Definition difference s t := set_of (filter (fun a => negb (mem a t)) s).

  Lemma in_set_insert a b s : In b (set_insert a s) <-> a = b \/ In b s.
  Proof.
    induction s as [|c s IH]; cbn; [tauto|].
    destruct (Pos.compare_spec (code a) (code c)) as [->%code_injective| |]; cbn; tauto.
  Qed.

  Lemma in_set_of a l : In a (set_of l) <-> In a l.
  Proof. rewrite set_of_sorts. induction l; cbn; rewrite ?in_set_insert; tauto. Qed.

  Fixpoint set_ascends (s : list A) : Prop :=
    match s with
    | [] => True
    | a :: rest => (forall b, In b rest -> (code a < code b)%positive) /\ set_ascends rest
    end.

  Lemma set_of_ascends l : set_ascends (set_of l).
  Proof.
    rewrite set_of_sorts. induction l as [|a l IH]; cbn; [trivial|].
    induction (fold_right set_insert [] l) as [|b s inner]; cbn; [tauto|]. destruct IH as [least IH].
    destruct (Pos.compare_spec (code a) (code b)); cbn; repeat split; auto.
    - intros c [<-|later%least]; [|eapply Pos.lt_trans]; eassumption.
    - intros c [<-|later]%in_set_insert; auto.
  Qed.

  Lemma set_of_ext l m : (forall a, In a l <-> In a m) -> set_of l = set_of m.
  Proof.
    intros same. assert (forall a, In a (set_of l) <-> In a (set_of m)) as members.
    { intros a. now rewrite !in_set_of. }
    generalize (set_of_ascends l) (set_of_ascends m). revert members.
    generalize (set_of m). induction (set_of l) as [|a s IH]; intros [|b t] members; cbn in *.
    - reflexivity.
    - destruct (proj2 (members b)); auto.
    - destruct (proj1 (members a)); auto.
    - intros [below_s s_ascends] [below_t t_ascends].
      assert (a = b) as <-.
      { destruct (proj1 (members a)) as [|later%below_t]; auto.
        destruct (proj2 (members b)) as [|earlier%below_s]; auto.
        destruct (Pos.lt_irrefl _ (Pos.lt_trans _ _ _ later earlier)). }
      f_equal. apply IH; trivial. intros c. split; intros inside.
      + destruct (proj1 (members c)) as [<-|]; auto. destruct (Pos.lt_irrefl _ (below_s _ inside)).
      + destruct (proj2 (members c)) as [<-|]; auto. destruct (Pos.lt_irrefl _ (below_t _ inside)).
  Qed.

  Lemma mem_spec a s : mem a s = true <-> In a s.
  Proof.
    unfold mem. rewrite existsb_exists. split.
    - now intros (b & inside & ->%Pos.eqb_eq%code_injective).
    - exists a. now rewrite Pos.eqb_refl.
  Qed.

  Lemma in_union a s t : In a (union s t) <-> In a s \/ In a t.
  Proof. unfold union. now rewrite in_set_of, in_app_iff. Qed.

  Lemma in_intersection a s t : In a (intersection s t) <-> In a s /\ In a t.
  Proof. unfold intersection. now rewrite in_set_of, filter_In, mem_spec. Qed.

  Lemma in_difference a s t : In a (difference s t) <-> In a s /\ ~ In a t.
  Proof.
    unfold difference.
    now rewrite in_set_of, filter_In, Bool.negb_true_iff, <- Bool.not_true_iff_false, mem_spec.
  Qed.
End Sets.

Definition updated {K V} `{Coded K} `{Coded (K * V)} (m : list (K * V)) (k : K) (v : V) :=
  set_of ((k, v) :: filter (fun p => negb (mem (fst p) [k])) m).
