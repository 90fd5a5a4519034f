package io.r2d.gateway.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.r2d.gateway.internal.observe.Cause;
import io.r2d.gateway.internal.observe.Transaction;
import io.r2d.gateway.internal.route.Route;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JourneyTest {
    @Test
    void aFaultOfOurOwnEndsItOnceAndLetsTheNasAskAgain() {
        Transaction transaction = new Transaction(Transaction.Type.AUTH, "nas");
        Parcel withoutDraft = new Parcel(null, "s", null, Route.back("aaa.example.net"), "", null, false, transaction);
        List<Delivery> deliveries = new ArrayList<>();
        Journey journey = new Journey(withoutDraft, null, 1, 0, parked -> {}, deliveries::add);
        journey.go();
        journey.go();

        Delivery.Failed failed = new Delivery.Failed(Cause.INTERNAL_ERROR, "");
        assertThat(deliveries).containsExactly(failed);
        assertThat(failed.isTemporary()).isTrue();
    }
}
